import type { RouteObject } from 'react-router';
import { AcknowledgementPage } from './acknowledgements/acknowledgement-page.js';
import { AcknowledgementsPage } from './acknowledgements/acknowledgements-page.js';
import { AuditPage } from './admin/audit-page.js';
import { DoctorPage } from './admin/doctor-page.js';
import { KeysPage } from './admin/keys-page.js';
import { NoticesPage } from './admin/notices-page.js';
import { PeoplePage } from './admin/people-page.js';
import { WebhooksPage } from './admin/webhooks-page.js';
import { BatchPage } from './batches/batch-page.js';
import { BatchesPage } from './batches/batches-page.js';
import { DdsFilePage } from './dds/dds-file-page.js';
import { DdsFilesPage } from './dds/dds-files-page.js';
import { DdsMessagePage } from './dds/dds-message-page.js';
import { ExceptionPage } from './exceptions/exception-page.js';
import { ExceptionsPage } from './exceptions/exceptions-page.js';
import { ExpiryPage } from './expiry/expiry-page.js';
import { ExpiriesPage, WorksheetPage } from './expiry/worksheet/worksheet-page.js';
import { AllocatePage } from './fills/allocate-page.js';
import { AllocationGroupPage } from './fills/allocation-group-page.js';
import { FillPage } from './fills/fill-page.js';
import { FillsPage } from './fills/fills-page.js';
import { GiveUpPage } from './give-ups/give-up-page.js';
import { GiveUpsPage } from './give-ups/give-ups-page.js';
import { CorrectionPage } from './instructions/correction-page.js';
import { InstructionPage } from './instructions/instruction-page.js';
import { InstructionsPage } from './instructions/instructions-page.js';
import { NewInstructionPage } from './instructions/new-instruction-page.js';
import { DifferencesPage, HeldPositionsPage } from './positions/positions-page.js';
import { PricesPage } from './positions/prices-page.js';
import { TablesPage } from './positions/tables-page.js';
import { RejectPage } from './rejects/reject-page.js';
import { RejectsPage } from './rejects/rejects-page.js';
import { SeriesPage } from './series/series-page.js';
import { Crashed, NotFound } from './shell/dead-ends.js';
import { Gate } from './shell/gate.js';
import { PasswordPage } from './sign-in/password-form.js';
import { AdjustmentsPage } from './stock-loan/adjustments-page.js';
import { BooksPage } from './stock-loan/books-page.js';
import { BreakPage } from './stock-loan/break-page.js';
import { BreaksPage } from './stock-loan/breaks-page.js';
import { IntradayPage } from './stock-loan/intraday-page.js';
import { MarksPage } from './stock-loan/marks-page.js';
import { StockLoanPage } from './stock-loan/overview-page.js';
import { PositionsPage } from './stock-loan/positions-page.js';
import { RollForwardPage } from './stock-loan/roll-forward.js';
import { TradesPage } from './stock-loan/trades-page.js';
import { TodayPage } from './today/today-page.js';
import { UploadPage } from './uploads/upload-page.js';
import { UploadsPage } from './uploads/uploads-page.js';

const PAGES = {
  '/': TodayPage,
  '/exceptions': ExceptionsPage,
  '/exceptions/:id': ExceptionPage,
  '/instructions': InstructionsPage,
  '/instructions/new': NewInstructionPage,
  '/instructions/:id': InstructionPage,
  '/instructions/:id/correction': CorrectionPage,
  '/uploads': UploadsPage,
  '/uploads/:id': UploadPage,
  '/expiry': ExpiryPage,
  '/expiries': ExpiriesPage,
  '/expiries/:id': WorksheetPage,
  '/positions': HeldPositionsPage,
  '/positions/differences': DifferencesPage,
  '/positions/prices': PricesPage,
  '/positions/tables': TablesPage,
  '/fills': FillsPage,
  '/fills/allocate': AllocatePage,
  '/fills/allocations/:id': AllocationGroupPage,
  '/fills/:id': FillPage,
  '/batches': BatchesPage,
  '/batches/:id': BatchPage,
  '/dds/files': DdsFilesPage,
  '/dds/files/:id': DdsFilePage,
  '/dds/messages/:id': DdsMessagePage,
  '/rejects': RejectsPage,
  '/rejects/:id': RejectPage,
  '/give-ups': GiveUpsPage,
  '/give-ups/:id': GiveUpPage,
  '/acknowledgements': AcknowledgementsPage,
  '/acknowledgements/:id': AcknowledgementPage,
  '/series': SeriesPage,
  '/stock-loan': StockLoanPage,
  '/stock-loan/breaks': BreaksPage,
  '/stock-loan/breaks/:id': BreakPage,
  '/stock-loan/positions': PositionsPage,
  '/stock-loan/positions/intraday': IntradayPage,
  '/stock-loan/positions/trades': TradesPage,
  '/stock-loan/positions/adjustments': AdjustmentsPage,
  '/stock-loan/positions/roll-forward': RollForwardPage,
  '/stock-loan/marks': MarksPage,
  '/stock-loan/books': BooksPage,
  '/admin/keys': KeysPage,
  '/admin/people': PeoplePage,
  '/admin/audit': AuditPage,
  '/admin/webhooks': WebhooksPage,
  '/admin/notices': NoticesPage,
  '/admin/doctor': DoctorPage,
  '/password': PasswordPage,
  '*': NotFound,
};

export const routes: RouteObject[] = [
  {
    Component: Gate,
    ErrorBoundary: Crashed,
    children: Object.entries(PAGES).map(([path, Component]) => ({ path, Component, ErrorBoundary: Crashed })),
  },
];
