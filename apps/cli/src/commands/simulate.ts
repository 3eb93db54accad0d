import type { Command } from 'commander';

export function simulate(program: Command): void {
  program
    .command('simulate')
    .description('run a simulator that stands in for OCC, over SFTP and folders')
    .option('--folder <path>', 'where it keeps its files and its record', 'simulator-data')
    .option('--seed <number>', 'decides every matter of chance (default: 1)')
    .optionsGroup('SFTP:')
    .option('--host <address>', 'address to listen on', '127.0.0.1')
    .option('--port <number>', 'port to listen on; 0 takes a free one', '2222')
    .option('--authorized-keys <file>', 'public keys that may log in, one a line')
    .optionsGroup('Judging:')
    .option(
      '--opening-position <contracts>',
      'held in any position not set up: 500, or a range, 0-500 (default: 10000)',
    )
    .option('--setup <file>', 'JSON with positions, products, prices, trades and give-ups, applied to a new folder')
    .option('--single-line', 'accept a whole file on one line')
    .option(
      '--second-declaration <effect>',
      'what it does to the first on a position: replaces or adds (default: replaces)',
    )
    .option('--contra-refuses <share>', 'share of transfers and allocations that the contra firm refuses, 0 to 1')
    .option('--contra-delay-ms <ms>', 'time that the contra firm takes to answer')
    .optionsGroup('Mischief:')
    .option('--collect <when>', 'polling, at-once, on-close or never (default: polling)')
    .option('--delay-ms <ms>', 'hold each answer back for up to this long')
    .option('--drop <share>', 'share of answers never sent, 0 to 1')
    .option('--repeat <share>', 'share of answers sent twice, 0 to 1')
    .option('--reorder', 'let answers overtake each other')
    .option('--rejects-only', 'send no answer but a reject')
    .optionsGroup('As a mailbox server:')
    .option('--forbid <operations...>', 'refuse these among the submissions: list, stat, read, rename, remove')
    .option('--lose-close-replies <share>', 'share of uploads whose close is done but not answered, 0 to 1')
    .option('--download-once', 'take a report away as it is opened')
    .option('--stat-skew-seconds <seconds>', "put a file's time this much later in a stat than in a listing")
    .option('--login <way>', 'key-or-password or key-then-password (default: key-or-password)')
    .option('--lock-after <count>', 'lock the account after this many wrong passwords in a row')
    .optionsGroup('Put out at the start:')
    .option('--member <number>', 'the member that gets give-ups and stock-loan reports', '00123')
    .option('--give-ups <count>', 'give-ups to claim', '0')
    .option('--stock-loan-days <count>', 'business days of stock-loan reports', '0')
    .option('--first-day <date>', 'the first of them (default: so that they end before the current business date)')
    .option('--positions <count>', 'open stock-loan positions (default: 50)')
    .option('--trades <count>', 'stock-loan trades a day (default: 100)')
    .option('--break <kinds...>', 'kinds of break to plant in the last day')
    .action(async (flags: Record<string, unknown>) => {
      const { runSimulator } = await import('../simulate/run.js');
      await runSimulator(flags);
    });
}
