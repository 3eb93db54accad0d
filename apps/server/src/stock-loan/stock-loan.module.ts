import { Module } from '@nestjs/common';
import { TypeOrmModule } from '@nestjs/typeorm';
import { InboundModule } from '../inbound/inbound.module.js';
import { BooksController } from './books/books.controller.js';
import { StockLoanBooks } from './books/books.entity.js';
import { Books } from './books/books.service.js';
import { BreaksController } from './breaks/breaks.controller.js';
import { Breaks } from './breaks/breaks.service.js';
import { DaysController } from './days/days.controller.js';
import { Days } from './days/days.service.js';
import { FirmMembers } from './ledger/members.service.js';
import { PositionsController } from './positions/positions.controller.js';
import { Positions } from './positions/positions.service.js';
import { StockLoanBreak } from './results/break.entity.js';
import { DayMarks, StockLoanDay } from './results/day.entity.js';
import { Results } from './results/results.service.js';
import { Reconciler } from './runs/reconciler.service.js';

@Module({
  imports: [TypeOrmModule.forFeature([StockLoanDay, DayMarks, StockLoanBreak, StockLoanBooks]), InboundModule],
  controllers: [BreaksController, BooksController, DaysController, PositionsController],
  providers: [FirmMembers, Reconciler, Results, Breaks, Books, Days, Positions],
})
export class StockLoanModule {}
