import { Module } from '@nestjs/common';
import { TypeOrmModule } from '@nestjs/typeorm';
import { DdsMessage } from './dds/dds-message.entity.js';
import { DdsMessagesController } from './dds/dds-messages.controller.js';
import { DdsMessages } from './dds/dds-messages.service.js';
import { MessageStore } from './dds/message-store.service.js';
import { StockLoanRecordsController } from './dds/stock-loan-records.controller.js';
import { DdsFilesController, DdsHandIn } from './files/dds-files.controller.js';
import { FileKinds } from './files/file-kinds.service.js';
import { FileLoader } from './files/file-loader.service.js';
import { InboundFile } from './files/inbound-file.entity.js';
import { InboundFiles } from './files/inbound-files.service.js';
import { Reception } from './files/reception.service.js';
import { Withdrawals } from './files/withdrawals.service.js';
import { DdsPullsController } from './pull/dds-pulls.controller.js';
import { DdsPulls } from './pull/dds-pulls.service.js';
import { Downloads } from './pull/downloads.service.js';
import { Fetcher } from './pull/fetcher.service.js';
import { InboundCleaner } from './pull/inbound-cleaner.service.js';
import { MissedFiles } from './pull/missed-files.service.js';
import { Taker } from './pull/taker.service.js';
import { DdsReportsController } from './reports/dds-reports.controller.js';
import { DdsReports } from './reports/dds-reports.service.js';
import { FirmTable } from './tables/firm-table.entity.js';
import { FirmTables } from './tables/firm-tables.service.js';

@Module({
  imports: [TypeOrmModule.forFeature([InboundFile, DdsMessage, FirmTable])],
  controllers: [
    DdsHandIn,
    DdsFilesController,
    DdsMessagesController,
    DdsPullsController,
    DdsReportsController,
    StockLoanRecordsController,
  ],
  providers: [
    FileKinds,
    Reception,
    FileLoader,
    InboundFiles,
    Withdrawals,
    MessageStore,
    DdsMessages,
    DdsReports,
    Fetcher,
    Taker,
    Downloads,
    MissedFiles,
    InboundCleaner,
    DdsPulls,
    FirmTables,
  ],
  exports: [FileKinds, InboundFiles, MessageStore, DdsMessages, DdsPulls, FirmTables],
})
export class InboundModule {}
