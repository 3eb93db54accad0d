import * as fs from 'node:fs';
import { basename, join } from 'node:path';
import { type Premises, serial } from './premises.js';

const TEMPORARY_NAME = /^\.|\.(tmp|part|filepart)$/i;
const QUIET_MS = 2000;

export interface Collected {
  number: number;
  name: string;
  path: string;
}

/** Takes files away from the firm's folder, each into a numbered folder of its own, where it is kept. */
export class Collector {
  /** Collected and not yet judged, oldest first. */
  readonly waiting: Collected[] = [];
  private count: number;

  constructor(
    private readonly premises: Premises,
    judged: number,
    private readonly isUploading: (name: string) => boolean,
  ) {
    this.count = judged;
    // Those that were collected just before the last run ended.
    for (let name; (name = firstIn(this.nextFolder()));) this.add(name);
  }

  /** With `impatient`, a file that looks unfinished is taken too. */
  collect(impatient = false): void {
    const { submissions } = this.premises;
    const ready = fs.readdirSync(submissions).flatMap((name) => {
      if (TEMPORARY_NAME.test(name) || this.isUploading(name)) return [];
      const stats = fs.lstatSync(join(submissions, name), { throwIfNoEntry: false });
      const take = stats?.isFile() && (impatient || looksFinished(join(submissions, name), stats));
      return take && stats ? [{ name, arrived: stats.ctimeMs }] : [];
    });
    for (const { name } of ready.sort((a, b) => a.arrived - b.arrived || (a.name < b.name ? -1 : 1))) this.take(name);
  }

  /** Whatever it is called, and in whichever sub-folder. */
  take(path: string): void {
    const from = join(this.premises.submissions, path);
    if (!fs.existsSync(from)) return;
    fs.mkdirSync(this.nextFolder(), { recursive: true });
    fs.renameSync(from, join(this.nextFolder(), basename(path)));
    this.add(basename(path));
  }

  private add(name: string): void {
    const path = join(this.nextFolder(), name);
    this.waiting.push({ number: ++this.count, name, path });
  }

  private nextFolder(): string {
    return join(this.premises.received, serial(this.count + 1));
  }
}

function firstIn(folder: string): string | undefined {
  return fs.existsSync(folder) ? fs.readdirSync(folder)[0] : undefined;
}

/** A file copied straight into the folder grows under its final name. */
function looksFinished(path: string, { size, ctimeMs }: fs.Stats): boolean {
  if (Date.now() - ctimeMs > QUIET_MS) return true;
  const tail = Buffer.alloc(Math.min(size, 64));
  const descriptor = fs.openSync(path, 'r');
  try {
    fs.readSync(descriptor, tail, { position: size - tail.length });
  } finally {
    fs.closeSync(descriptor);
  }
  return /<\/FIXML>\s*$/.test(tail.toString());
}
