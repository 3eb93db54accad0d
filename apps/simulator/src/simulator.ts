import { randomBytes } from 'node:crypto';
import { readFile } from 'node:fs/promises';
import { pathToFileURL } from 'node:url';
import type { z } from 'zod';
import { ClearingHouse, type Offer } from './clearing-house.js';
import type { Position } from './clearing/ledger.js';
import { expirySchema, publicationSchema } from './clearing/option-setup.js';
import { holdingPlace, positionKeyOf } from './clearing/places.js';
import { Collector } from './collector.js';
import { OptionsDesk } from './expiry/desk.js';
import type { ExpiredPosition } from './expiry/expire.js';
import { inspect } from './inspect.js';
import { Outbox } from './outbox.js';
import { keptSecret, openPremises, type Premises, REPORTS, SUBMISSIONS } from './premises.js';
import { SimulatorRecord } from './record.js';
import { setupSchema } from './setup.js';
import type { SftpFault, SftpStep } from './sftp/hooks.js';
import { generatePrivateKey } from './sftp/login.js';
import { SftpServer, type SftpServerOptions } from './sftp/server.js';
import { type SimulatedDay, stockLoanDays, type StockLoanOptions } from './stock-loan/index.js';
import { chanceFor, type Switches, switchesSchema } from './switches.js';

const POLL_MS = 50;

export interface SimulatorOptions extends Partial<Switches> {
  /** Holds all its state. Started again on the same folder, it carries on, with the same host key and password. */
  folder: string;
  sftp?: SftpServerOptions;
  /** Stamps reports and dates give-ups. Delays run on the real clock. */
  now?: () => Date;
  /** Hears of each file taken and put out. */
  log?: (line: string) => void;
}

export async function startSimulator(options: SimulatorOptions): Promise<Simulator> {
  const { folder, sftp = {}, now = () => new Date(), log = () => {}, ...given } = options;
  const switches = switchesSchema.parse(given);
  const premises = openPremises(folder);
  const record = await SimulatorRecord.read(premises.record);
  const server = await SftpServer.start(premises.served, {
    ...sftp,
    manners: switches,
    uploadFolder: SUBMISSIONS,
    fetchedFolder: premises.fetched,
    privateKey: sftp.privateKey ?? keptSecret(premises, 'host-key', generatePrivateKey),
    password: sftp.password ?? keptSecret(premises, 'password', () => randomBytes(12).toString('hex')),
  });
  return new Simulator(record, server, premises, switches, now, log);
}

/** A stand-in for OCC, reached by SFTP or through its folders. */
export class Simulator {
  private readonly outbox: Outbox;
  private readonly house: ClearingHouse;
  private readonly desk: OptionsDesk;
  private readonly collector: Collector;
  private work: Promise<unknown> = Promise.resolve();
  private timer?: NodeJS.Timeout;
  private closes = 0;
  private stopped = false;
  private lastTrouble?: string;

  constructor(
    readonly record: SimulatorRecord,
    readonly sftp: SftpServer,
    readonly folders: Premises,
    private readonly switches: Switches,
    private readonly now: () => Date,
    private readonly log: (line: string) => void,
  ) {
    this.outbox = new Outbox(folders, record);
    this.house = new ClearingHouse(record, this.outbox, switches, now);
    this.desk = new OptionsDesk(record, this.outbox, switches, now, log);
    this.collector = new Collector(folders, record.files.length, (name) => sftp.isUploading(`${SUBMISSIONS}/${name}`));
    sftp.uploadListeners.add((path) => {
      if (switches.collect === 'at-once') this.collector.collect();
      if (switches.collect === 'on-close' && path.startsWith(`/${SUBMISSIONS}/`))
        this.collector.take(path.slice(SUBMISSIONS.length + 2));
    });
    sftp.hooks.add((step) => this.onStep(step));
    this.poll();
  }

  /** A firm's outbound and inbound URLs. Those for SFTP go with `sftp.password` and `sftp.fingerprint`. */
  urls(scheme: 'sftp' | 'file' = 'sftp'): { outbound: string; inbound: string } {
    const { submissions, reports } = this.folders;
    return scheme === 'sftp'
      ? { outbound: this.sftp.url(SUBMISSIONS), inbound: this.sftp.url(REPORTS) }
      : { outbound: pathToFileURL(submissions).href, inbound: pathToFileURL(reports).href };
  }

  /** Holds from now on. */
  configure(switches: Partial<Switches>): void {
    Object.assign(this.switches, switchesSchema.parse({ ...this.switches, ...switches }));
  }

  /** Sets positions, products and prices, makes trades known and offers give-ups. Returns what each give-up's claim must cite. */
  setUp(setup: z.input<typeof setupSchema>): Offer[] {
    const given = setupSchema.parse(setup);
    const offers = this.house.setUp(given);
    for (const publication of given.publish) this.desk.publish(publication);
    for (const expiry of given.expire) this.desk.expire(expiry);
    return offers;
  }

  /** Puts out positions, products and prices as they now stand. Returns the files' names. */
  publish(publication: z.input<typeof publicationSchema>): string[] {
    return this.desk.publish(publicationSchema.parse(publication));
  }

  /** Runs a date's expiry on what has been judged so far, and puts out its reports. */
  expire(expiry: z.input<typeof expirySchema>): ExpiredPosition[] {
    return this.desk.expire(expirySchema.parse(expiry));
  }

  position(place: z.input<typeof holdingPlace>): Position {
    return this.house.position(positionKeyOf(holdingPlace.parse(place)));
  }

  /** Puts out the reports of consecutive stock-loan days. */
  async sendStockLoanDays(options: StockLoanOptions & { days: number }): Promise<SimulatedDay[]> {
    const days: SimulatedDay[] = [];
    for (const day of stockLoanDays({ seed: this.switches.seed, ...options })) {
      for (const file of day.files) this.log(`Put out ${await this.outbox.sendStockLoan(file, options.member)}`);
      days.push(day);
    }
    return days;
  }

  /** Takes and judges every file that is there, and sends every answer now, however long it was to wait. */
  settle(): Promise<void> {
    return this.inTurn(async () => {
      this.collector.collect(true);
      await this.judgeCollected();
      do this.send(Infinity);
      while (this.record.unsent.size > 0);
    });
  }

  /** Answers not yet due stay on record, and go out after the next start. */
  async stop(): Promise<void> {
    this.stopped = true;
    clearTimeout(this.timer);
    await Promise.all([this.sftp.close(), this.work]);
  }

  private onStep({ when, operation, path }: SftpStep): SftpFault | void {
    if (when !== 'after') return;
    if (operation === 'rename' && this.switches.collect === 'at-once') this.collector.collect();
    if (operation !== 'close' || !path.startsWith(`/${SUBMISSIONS}/`)) return;
    if (chanceFor(this.switches, `close ${++this.closes}`).chance(this.switches.loseCloseReplies)) return 'drop';
  }

  private poll(): void {
    if (this.stopped) return;
    const round = async () => {
      if (this.switches.collect !== 'never') this.collector.collect();
      await this.judgeCollected();
      this.send(Date.now());
      this.lastTrouble = undefined;
    };
    this.timer = setTimeout(() => {
      void this.inTurn(round)
        .catch((error: unknown) => this.complain(String(error)))
        .finally(() => this.poll());
    }, POLL_MS);
  }

  private async judgeCollected(): Promise<void> {
    const { waiting } = this.collector;
    for (let file; !this.stopped && (file = waiting[0]); waiting.shift()) {
      const inspection = await inspect(await readFile(file.path), this.switches.singleLine);
      this.house.receive(file, inspection);
      const { refusal, messages } = inspection;
      this.log(refusal ? `Refused ${file.name}: ${refusal}` : `Took ${file.name} (messages: ${messages.length})`);
      this.send(Date.now());
    }
  }

  private send(time: number): void {
    const report = this.outbox.send(time, this.now());
    if (report) this.log(`Put out ${report.name} (messages: ${report.answers.length})`);
  }

  private inTurn(task: () => Promise<void>): Promise<void> {
    const done = this.work.then(task);
    this.work = done.catch(() => {});
    return done;
  }

  /** The next round tries again, so a lasting trouble, such as a full disk, is told once. */
  private complain(trouble: string): void {
    if (trouble !== this.lastTrouble) console.error(`Clearpost simulator: ${trouble}`);
    this.lastTrouble = trouble;
  }
}
