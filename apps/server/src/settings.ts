import { resolve } from 'node:path';
import { z } from 'zod';
import { AcknowledgementsSettings } from './answers/matching/acknowledgements.settings.js';
import { DdsSettings } from './inbound/dds/dds.settings.js';
import { BatchesSettings } from './instructions/batches/records/batches.settings.js';
import { ApprovalSettings } from './instructions/intake/approval.settings.js';
import { InstructionsSettings } from './instructions/intake/instructions.settings.js';
import { ExpirySettings } from './options/expiry/expiry.settings.js';
import { SeriesSettings } from './options/series/series.settings.js';
import { AuditSettings } from './oversight/audit/audit.settings.js';
import { NotificationsSettings } from './oversight/notifications/notifications.settings.js';
import { WebhooksSettings } from './oversight/webhooks/webhooks.settings.js';
import { KeysSettings } from './platform/access/keys/keys.settings.js';
import { SignInSettings } from './platform/access/sign-in/sign-in.settings.js';
import { ArchiveSettings } from './platform/archive/archive.settings.js';
import { CalendarSettings } from './platform/calendar/calendar.settings.js';
import { ConnectionsSettings } from './platform/connections/connections.settings.js';
import { PgpSettings } from './platform/connections/pgp.settings.js';
import { DatabaseSettings } from './platform/database/database.settings.js';
import { FirmSettings } from './platform/firm/firm.settings.js';
import { HttpSettings } from './platform/http/http.settings.js';
import { JobsSettings } from './platform/jobs/jobs.settings.js';
import { LogSettings } from './platform/settings/log.settings.js';
import { type Environment, readSettings } from './platform/settings/read-settings.js';
import { variablesOf } from './platform/settings/variables.js';
import { StockLoanSettings } from './stock-loan/ledger/stock-loan.settings.js';
import { FillsSettings } from './trades/fills/fills.settings.js';

/** In the order of the reference page. */
export const FEATURE_SETTINGS = [
  HttpSettings,
  DatabaseSettings,
  LogSettings,
  ArchiveSettings,
  ConnectionsSettings,
  PgpSettings,
  JobsSettings,
  FirmSettings,
  CalendarSettings,
  KeysSettings,
  SignInSettings,
  InstructionsSettings,
  ApprovalSettings,
  BatchesSettings,
  DdsSettings,
  AcknowledgementsSettings,
  ExpirySettings,
  SeriesSettings,
  StockLoanSettings,
  FillsSettings,
  AuditSettings,
  WebhooksSettings,
  NotificationsSettings,
] as const;

type Shapes = (typeof FEATURE_SETTINGS)[number]['shape'];
type Merged<Union> = (Union extends unknown ? (each: Union) => void : never) extends (all: infer All) => void
  ? All
  : never;

export const settingsSchema = z.strictObject(
  Object.assign({}, ...FEATURE_SETTINGS.map(({ shape }) => shape)) as Merged<Shapes>,
);

export type Settings = z.output<typeof settingsSchema>;

export const VARIABLES = variablesOf(settingsSchema.shape);

export function loadSettings(env: Environment, configFile?: string): Settings {
  const settings = readSettings(settingsSchema, env, configFile);
  return { ...settings, dataDir: resolve(settings.dataDir) };
}
