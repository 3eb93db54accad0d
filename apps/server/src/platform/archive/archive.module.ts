import { Global, Module } from '@nestjs/common';
import { Archive } from './archive.service.js';

@Global()
@Module({ providers: [Archive], exports: [Archive] })
export class ArchiveModule {}
