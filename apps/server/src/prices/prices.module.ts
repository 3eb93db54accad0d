import { Module } from '@nestjs/common';
import { InboundModule } from '../inbound/inbound.module.js';
import { Prices } from './closes/prices.service.js';
import { PricesController } from './closes/prices.controller.js';

@Module({ imports: [InboundModule], controllers: [PricesController], providers: [Prices], exports: [Prices] })
export class PricesModule {}
