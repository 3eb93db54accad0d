import { Module } from '@nestjs/common';
import { TypeOrmModule } from '@nestjs/typeorm';
import { InboundModule } from '../inbound/inbound.module.js';
import { InstructionsModule } from '../instructions/instructions.module.js';
import { Intake } from '../instructions/intake/intake.service.js';
import { PricesModule } from '../prices/prices.module.js';
import { ExpiryController } from './expiry/expiry.controller.js';
import { ExpirySettings } from './expiry/expiry.settings.js';
import { BookStore } from './positions/book-store.service.js';
import { againstTheBook } from './positions/book.screen.js';
import { OccBooks } from './positions/occ-books.service.js';
import { HeldPositionsController } from './positions/positions.controller.js';
import { HeldPositions } from './positions/positions.service.js';
import { WorksheetChanges } from './worksheet/changes.service.js';
import { Decisions } from './worksheet/decisions.service.js';
import { Declarations } from './worksheet/declarations.service.js';
import { ExpiryDesk } from './worksheet/desk.service.js';
import { ExpiryWatch } from './worksheet/watch.service.js';
import { ExpiriesController } from './worksheet/worksheet.controller.js';
import { Worksheet, WorksheetLine } from './worksheet/worksheet.entity.js';
import { Worksheets } from './worksheet/worksheets.service.js';

@Module({
  imports: [TypeOrmModule.forFeature([Worksheet, WorksheetLine]), InboundModule, InstructionsModule, PricesModule],
  controllers: [HeldPositionsController, ExpiriesController, ExpiryController],
  providers: [
    BookStore,
    OccBooks,
    HeldPositions,
    WorksheetChanges,
    Worksheets,
    ExpiryWatch,
    ExpiryDesk,
    Decisions,
    Declarations,
  ],
})
export class OptionsModule {
  constructor(intake: Intake, { expiry }: ExpirySettings) {
    intake.addScreen(againstTheBook(expiry));
  }
}
