import { Foundation1797724800001 } from './1797724800001-foundation.js';
import { Instructions1797724800002 } from './1797724800002-instructions.js';
import { Batches1797724800003 } from './1797724800003-batches.js';
import { Dds1797724800004 } from './1797724800004-dds.js';
import { People1797724800005 } from './1797724800005-people.js';
import { AuditAndEvents1797724800006 } from './1797724800006-audit-and-events.js';
import { Acknowledgements1797724800007 } from './1797724800007-acknowledgements.js';
import { Fills1797724800008 } from './1797724800008-fills.js';
import { Series1797724800009 } from './1797724800009-series.js';
import { StockLoan1797724800010 } from './1797724800010-stock-loan.js';
import { Holds1797724800011 } from './1797724800011-holds.js';
import { Withdrawals1797724800012 } from './1797724800012-withdrawals.js';
import { Mailboxes1797724800014 } from './1797724800014-mailboxes.js';
import { Notices1797724800015 } from './1797724800015-notices.js';
import { Expiry1797724800016 } from './1797724800016-expiry.js';
import { Unchecked1797724800018 } from './1797724800018-unchecked.js';
import { LoginsAndDownloads1797724800019 } from './1797724800019-logins-and-downloads.js';

export const migrations = [
  Foundation1797724800001,
  Instructions1797724800002,
  Batches1797724800003,
  Dds1797724800004,
  People1797724800005,
  AuditAndEvents1797724800006,
  Acknowledgements1797724800007,
  Fills1797724800008,
  Series1797724800009,
  StockLoan1797724800010,
  Holds1797724800011,
  Withdrawals1797724800012,
  Mailboxes1797724800014,
  Notices1797724800015,
  Expiry1797724800016,
  Unchecked1797724800018,
  LoginsAndDownloads1797724800019,
];
