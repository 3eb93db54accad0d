import { availableParallelism, cpus } from 'node:os';
import { Argument, Command } from 'commander';
import { Bench, type Part } from './bench.js';
import { growth, parse } from './commands.js';
import { book, expiry } from './expiry.js';
import { store, upload } from './files.js';
import { lists } from './lists.js';
import { reconcile } from './reconcile.js';
import { HEADING, line } from './result.js';
import { submit } from './submissions.js';

const PARTS: Record<string, Part> = { parse, growth, store, reconcile, upload, submit, expiry, book, lists };

const program = new Command('npm run bench --')
  .description('Measures each piece of work beside its baseline. A missed target is reported, and is no failure.')
  .addArgument(new Argument('[parts...]', 'all by default').choices(Object.keys(PARTS)))
  .option('--runs <count>', 'runs of each, of which the median is shown', Number, 3)
  .option('--scale <factor>', 'makes every input smaller or larger; the targets are for 1', Number, 1)
  .parse();
const { runs, scale } = program.opts<{ runs: number; scale: number }>();
if (!(runs >= 1 && scale > 0)) program.error('--runs must be 1 or more, and --scale above 0.');

console.log(`Node ${process.version} on ${availableParallelism()} cores of ${cpus()[0]?.model}. Median of ${runs}.\n`);
console.log(HEADING);
const bench = new Bench(runs, scale);
try {
  for (const [name, part] of Object.entries(PARTS)) {
    if (program.args.length && !program.args.includes(name)) continue;
    for (const result of await part(bench)) console.log(line(result));
  }
} finally {
  bench.close();
}
