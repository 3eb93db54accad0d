import { Module } from '@nestjs/common';
import { ExpiryController } from './expiry.controller.js';

@Module({ controllers: [ExpiryController] })
export class ExpiryModule {}
