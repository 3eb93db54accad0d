import { Calendar } from '#libs/base/calendar';
import { type Simulator, startSimulator } from '#simulator/index';
import { UsageError } from '../exit.js';
import { type Flags, readFlags } from './flags.js';

/** Runs until it is interrupted. */
export async function runSimulator(given: unknown): Promise<void> {
  const flags = await readFlags(given);
  const { folder, host, port, authorizedKeys, switches } = flags;
  const log = (line: string) => console.log(`[simulator] ${line}`);
  const simulator = await startSimulator({ folder, sftp: { host, port, authorizedKeys }, log, ...switches }).catch(
    refuse,
  );
  const interrupted = new Promise((resolve) => process.once('SIGINT', resolve).once('SIGTERM', resolve));
  try {
    console.log(banner(simulator));
    if (flags.setup && simulator.record.isEmpty) setUp(simulator, flags.setup);
    else if (flags.setup) log('The folder already has a record, so --setup is not applied again');
    if (flags.giveUps)
      simulator.setUp({ giveUps: Array.from({ length: flags.giveUps }, () => ({ member: flags.member })) });
    await sendStockLoanDays(simulator, flags).catch(refuse);
    log('Ready');
    await interrupted;
  } finally {
    await simulator.stop();
  }
}

function setUp(simulator: Simulator, setup: NonNullable<Flags['setup']>): void {
  try {
    simulator.setUp(setup);
  } catch (error) {
    refuse(error);
  }
}

async function sendStockLoanDays(simulator: Simulator, flags: Flags): Promise<void> {
  const { member, stockLoanDays: days, positions, trades, firstDay = businessDaysAgo(days) } = flags;
  const faults = flags.break.map((kind) => ({ kind, day: days - 1 }));
  if (faults.length > 0 && days === 0) throw new UsageError('--break needs --stock-loan-days');
  await simulator.sendStockLoanDays({ member, firstDay, days, positions, trades, faults });
}

function businessDaysAgo(days: number): string {
  const calendar = new Calendar();
  let date = calendar.businessDate(new Date());
  for (let left = days; left > 0; left--) date = calendar.previous(date);
  return date;
}

function banner(simulator: Simulator): string {
  const [sftp, folders] = [simulator.urls('sftp'), simulator.urls('file')];
  return `Clearpost SIMULATOR. This is not OCC: nothing sent here is cleared.

Over SFTP:
  CLEARPOST_OUTBOUND=${sftp.outbound}
  CLEARPOST_INBOUND=${sftp.inbound}
  CLEARPOST_SFTP_PASSWORD=${simulator.sftp.password}
  CLEARPOST_SFTP_HOST_KEYS=${simulator.sftp.fingerprint}
Or through folders:
  CLEARPOST_OUTBOUND=${folders.outbound}
  CLEARPOST_INBOUND=${folders.inbound}
Its record: ${simulator.record.path}
`;
}

/** A port in use, a folder that cannot be written or a key that is none is the caller's to mend. */
function refuse(error: unknown): never {
  const isCallers = error instanceof RangeError || (error instanceof Error && 'syscall' in error);
  throw isCallers ? new UsageError(`the simulator cannot start: ${error.message}`) : error;
}
