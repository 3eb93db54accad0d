import { Global, Module } from '@nestjs/common';
import { TypeOrmModule } from '@nestjs/typeorm';
import { JournalEntry } from './journal-entry.entity.js';
import { Journal } from './journal.service.js';

@Global()
@Module({ imports: [TypeOrmModule.forFeature([JournalEntry])], providers: [Journal], exports: [Journal] })
export class JournalModule {}
