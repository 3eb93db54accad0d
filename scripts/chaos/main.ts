// `npm run chaos`: the service under faults, checked against the simulator's record. See docs/faults.md.
import { mkdtempSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { Command, InvalidArgumentError, Option } from 'commander';
import { stopSignal } from '#cli/service-command';
import { holds } from './check.js';
import { planFaults } from './plan.js';
import { report } from './report.js';
import { run } from './run.js';
import { type FarSide, setStage } from './stage.js';

const wholeNumber = (least: number, most: number) => (text: string) => {
  if (/^\d+$/.test(text) && Number(text) >= least && Number(text) <= most) return Number(text);
  throw new InvalidArgumentError(`Give a whole number from ${least} to ${most}.`);
};

const { seed, seconds, keep, ...farSide } = new Command('npm run chaos --')
  .option('--seed <number>', 'decides the faults and the traffic', wholeNumber(0, 9_999_999), 1)
  .option('--seconds <number>', 'how long the faults go on', wholeNumber(1, 3600), 60)
  .addOption(
    new Option('--delivery <way>', 'how batches are delivered').choices(['rename', 'direct']).default('rename'),
  )
  .option('--mailbox', 'the simulator behaves as a mailbox server')
  .option('--keep', 'keep the logs even if all is well')
  .parse()
  .opts<{ seed: number; seconds: number; keep?: boolean } & FarSide>();

const folder = mkdtempSync(join(tmpdir(), 'clearpost-chaos-'));
const undo: (() => unknown)[] = [];
const interrupted = stopSignal().then(() => false);

async function passes(): Promise<boolean> {
  console.log(
    `Seed ${seed}, ${seconds} seconds of faults, ${farSide.delivery} delivery${farSide.mailbox ? ' to a mailbox' : ''}, in ${folder}`,
  );
  const outcome = await run(await staging, planFaults(seed, seconds), seed, seconds);
  writeFileSync(join(folder, 'outcome.json'), JSON.stringify(outcome));
  console.log(report(outcome));
  return holds(outcome.verdict);
}

const staging = setStage(folder, seed, farSide, undo);
const hasPassed = await Promise.race([passes(), interrupted]).catch((error: unknown) => console.error(error));
// After an interruption, parts may still be starting.
await staging.catch(() => {});
while (undo.length) await undo.pop()?.();
if (hasPassed && !keep) rmSync(folder, { recursive: true });
else console.log(`The logs, the database and the simulator's record are in ${folder}`);
process.exit(hasPassed ? 0 : 1);
