import { DdsSettings } from '../../inbound/dds/dds.settings.js';
import { ApprovalSettings } from '../../instructions/intake/approval.settings.js';
import { SignInSettings } from '../../platform/access/sign-in/sign-in.settings.js';
import { ArchiveSettings } from '../../platform/archive/archive.settings.js';
import { CalendarSettings } from '../../platform/calendar/calendar.settings.js';
import type { Connections } from '../../platform/connections/connections.service.js';
import { ConnectionsSettings } from '../../platform/connections/connections.settings.js';
import { DatabaseSettings } from '../../platform/database/database.settings.js';
import { HttpSettings } from '../../platform/http/http.settings.js';
import { StartError } from '../../platform/process/start-error.js';
import { NotificationsSettings } from '../notifications/notifications.settings.js';
import { checkConnection } from './check-connection.js';
import { checkDatabase } from './check-database.js';
import { checkDisk } from './check-disk.js';
import { checkHttp } from './check-http.js';
import { checkNotices } from './check-notices.js';
import { checkApprovals, checkCutOffs, checkReports } from './check-rules.js';
import { checkSignIn } from './check-sign-in.js';
import type { Check, Report } from './doctor.schemas.js';
import { error, type Result, skipped } from './result.js';

export const EXAMINED_SETTINGS = [
  ApprovalSettings,
  ArchiveSettings,
  CalendarSettings,
  ConnectionsSettings,
  DatabaseSettings,
  DdsSettings,
  HttpSettings,
  NotificationsSettings,
  SignInSettings,
] as const;
type Feature = (typeof EXAMINED_SETTINGS)[number];

export type ExaminedSettings = ApprovalSettings &
  ArchiveSettings &
  CalendarSettings &
  ConnectionsSettings &
  DatabaseSettings &
  DdsSettings &
  HttpSettings &
  NotificationsSettings &
  SignInSettings;

export interface Installation {
  settings: ExaminedSettings;
  /** Keys of the settings that could not be read. What needs one is skipped, rather than tried with a default. */
  faulty?: string[];
  connections: Connections;
  now: Date;
}

type Look = () => Result[] | Promise<Result[]>;

/** Every check but that of the settings themselves. None needs the service, or stores more than an SFTP login's outcome. */
export async function examine({ settings, faulty = [], connections, now }: Installation): Promise<Check[]> {
  async function check(name: string, needs: Feature[], look: Look): Promise<Check[]> {
    const wrong = needs.flatMap(({ shape }) => Object.keys(shape)).some((key) => faulty.includes(key));
    const results = wrong ? [skipped('Its settings are wrong.')] : await resultsOf(look);
    return results.map((result) => ({ name, ...result }));
  }
  const connection = (direction: 'outbound' | 'inbound') =>
    check(direction, [ConnectionsSettings], () => checkConnection(direction, settings, connections));
  // In turn, since a server may allow an account only one session.
  const bothConnections = async () => [...(await connection('outbound')), ...(await connection('inbound'))];

  const checks = await Promise.all([
    check('approval', [ApprovalSettings], () => checkApprovals(settings)),
    check('database', [DatabaseSettings], () => checkDatabase(settings)),
    check('disk', [ArchiveSettings], () => checkDisk(settings)),
    bothConnections(),
    check('http', [HttpSettings], () => checkHttp(settings, now)),
    check('sign-in', [SignInSettings, HttpSettings], () => checkSignIn(settings)),
    check('cut-offs', [CalendarSettings], () => checkCutOffs(settings)),
    check('reports', [DdsSettings], () => checkReports(settings)),
    check('notices', [NotificationsSettings, HttpSettings], () => checkNotices(settings)),
  ]);
  return checks.flat();
}

export const reportOf = (checks: Check[]): Report => ({ ok: checks.every(({ status }) => status !== 'error'), checks });

/** One check's failure is its result, and stops no other. */
async function resultsOf(look: Look): Promise<Result[]> {
  try {
    return await look();
  } catch (failure) {
    if (failure instanceof StartError)
      return [error(failure.fault, failure.advice ?? 'Correct the settings as it says.')];
    return [
      error(
        (failure as Error).message,
        'Mend what it names. If that is a right, run this as the account of the service.',
      ),
    ];
  }
}
