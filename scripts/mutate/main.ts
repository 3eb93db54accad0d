// `npm run mutate`: puts faults back into a copy of the build, and expects the model test to catch each. See docs/model-test.md.
import { spawnSync } from 'node:child_process';
import { cpSync, mkdtempSync, readFileSync, rmSync, symlinkSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { Argument, Command } from 'commander';
import { type Fault, FAULTS } from './faults.js';

const ROOT = join(import.meta.dirname, '../../..');

const command = new Command('npm run mutate --')
  .addArgument(new Argument('[faults...]', 'by default, all').choices(Object.keys(FAULTS)))
  .option('--no-baseline', 'skip the first run, which shows that the test passes with no fault put back')
  .parse();
const chosen = Object.entries(FAULTS).filter(([name]) => !command.args.length || command.args.includes(name));

const copy = mkdtempSync(join(tmpdir(), 'clearpost-mutate-'));

/** Runs the quick seeds, then the long ones, and gives the output of the run that fails. */
function failure(): string | undefined {
  for (const mode of ['test', 'long']) {
    const { status, signal, stdout, stderr } = spawnSync(
      process.execPath,
      ['node_modules/vitest/vitest.mjs', 'run', '--mode', mode, '--bail', '1', 'test/model/'],
      { cwd: copy, encoding: 'utf8', env: { ...process.env, NO_COLOR: '1', MODEL_SHRINK_SECONDS: '0' } },
    );
    if (signal) throw new Error(`The model test was ended by ${signal}.`);
    if (status !== 0) return stdout + stderr;
  }
  return undefined;
}

function edited(name: string, { file, find, put }: Fault) {
  const path = join(copy, 'dist/apps/server/src', file);
  const sound = readFileSync(path, 'utf8');
  const faulty = sound.replace(find, put);
  if (faulty === sound) throw new Error(`${name}: ${file} no longer has ${find}. Mend scripts/mutate/faults.ts.`);
  return { name, path, sound, faulty };
}

/** Only a broken invariant counts. A crash shows that the edit is wrong, and nothing about the test. */
function isCaught({ name, path, sound, faulty }: ReturnType<typeof edited>): boolean {
  writeFileSync(path, faulty);
  const output = failure();
  writeFileSync(path, sound);
  const catching = output?.match(/Seed \d+ breaks (?!A proper answer).*/)?.[0];
  console.log(catching ? `caught  ${name}: ${catching}` : `MISSED  ${name}${output ? `\n${output}` : ''}`);
  return Boolean(catching);
}

try {
  for (const name of ['dist', 'test', 'package.json', 'vitest.config.js'])
    cpSync(join(ROOT, name), join(copy, name), { recursive: true });
  for (const name of ['node_modules', 'examples', 'schemas']) symlinkSync(join(ROOT, name), join(copy, name));
  const edits = chosen.map(([name, fault]) => edited(name, fault));
  const already = command.opts<{ baseline: boolean }>().baseline && failure();
  if (already) throw new Error(`The model test fails with no fault put back:\n${already}`);
  const caught = edits.filter(isCaught).length;
  console.log(`${caught} of ${edits.length} faults were caught.`);
  process.exitCode = caught === edits.length ? 0 : 1;
} finally {
  rmSync(copy, { recursive: true });
}
