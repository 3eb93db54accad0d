import { createHash, randomUUID } from 'node:crypto';
import { renameSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { setTimeout as sleep } from 'node:timers/promises';
import { type Api, type InstructionInput } from '#cli/api';
import { stockLoanDays } from '#simulator/stock-loan/index';
import { Random } from '#simulator/stock-loan/random';
import { type FeedEvent, type StockLoanFile, type Submission } from './evidence.js';
import { unlessRefused } from './failover.js';

const MEMBERS = ['00123', '00417', '00552', '00790', '00831', '00944'];
const DESKS = 4;
/** More than the simulator's opening position, so it is rejected. */
const TOO_MANY = 20_000;
/** It gets two answers: OCC's, then the other firm's. */
const TRANSFER = {
  type: 'account-transfer',
  tradeDate: '2025-03-11',
  price: '0',
  side: 'sell',
  positionEffect: 'close',
  contraAccount: { member: '00862', type: 'C' },
  contraPositionEffect: 'open',
} as const;

/** The firm's side of the run. It notes what it asked and what it was told, and believes nothing else. */
export class BackOffice {
  readonly submissions: Submission[] = [];
  readonly stockLoanFiles: StockLoanFile[] = [];
  readonly stockLoanDates: string[] = [];
  readonly events: FeedEvent[] = [];
  private cursor?: string;
  private ticks = 0;

  constructor(
    private readonly api: Api,
    private readonly reportsFolder: string,
    private readonly seed: number,
  ) {}

  /** Ends once `closing` is aborted and all that was begun has its answer. */
  async work(closing: AbortSignal): Promise<void> {
    const steadily = async (everyMs: number, step: (random: Random) => Promise<unknown>, stream = 0) => {
      const random = new Random(this.seed * 100 + stream);
      while (!closing.aborted) await Promise.all([step(random), sleep(everyMs)]);
    };
    const days = stockLoanDays({ seed: this.seed, member: MEMBERS[0]!, firstDay: '2012-01-03' });
    await Promise.all([
      ...Array.from({ length: DESKS }, (_, desk) => steadily(120, (random) => this.submitOne(random), desk + 2)),
      steadily(1500, (random) => this.upload(random), 1),
      steadily(10_000, (random) => this.passOnStockLoanDay(days, random)),
      steadily(500, () => this.followEvents()),
    ]);
  }

  /** Reads on from where it stopped, to the end of the feed. */
  async followEvents(): Promise<void> {
    const { events, cursor } = await readEvents(this.api, this.cursor);
    for (const event of events) this.events.push(event);
    this.cursor = cursor;
  }

  private async submitOne(random: Random): Promise<void> {
    const [submission, instruction] = this.draft(random, ++this.ticks);
    const wantsItBack = random.chance(0.1);
    const answer = await unlessRefused(
      this.api.post('/v1/instructions', { body: instruction, header: { 'Idempotency-Key': randomUUID() } }),
    );
    if (!answer) return;
    submission.taken = { id: answer.id, at: ++this.ticks };
    if (!wantsItBack) return;
    submission.cancel = 'asked';
    if (await unlessRefused(this.api.post('/v1/instructions/{id}/cancel', { path: { id: answer.id } })))
      submission.cancel = 'confirmed';
  }

  private async upload(random: Random): Promise<void> {
    const askedAt = ++this.ticks;
    const drafts = Array.from({ length: random.between(5, 60) }, () => this.draft(random, askedAt));
    const file = drafts.map(([, instruction]) => JSON.stringify(instruction)).join('\n');
    const answer = await unlessRefused(
      this.api.post('/v1/uploads', { query: { name: `upload-${askedAt}.jsonl` }, file }),
    );
    if (!answer) return;
    const at = ++this.ticks;
    drafts.forEach(
      ([submission], index) => (submission.taken = { id: answer.verdicts[index]?.instructionId ?? '', at }),
    );
  }

  /** An exercise notice has no id, so each instruction is told by a strike of its own. */
  private draft(random: Random, askedAt: number): [Submission, InstructionInput] {
    const member = random.pick(MEMBERS);
    const submission = { strike: (this.submissions.length + 1) / 100, member, askedAt };
    this.submissions.push(submission);
    const account = { member, type: 'C' } as const;
    const instrument = { symbol: 'XYZ', kind: 'call', contractDate: '2025-06-20', strike: submission.strike } as const;
    const quantity = random.chance(0.05) ? TOO_MANY : random.between(1, 500);
    if (random.chance(0.8)) return [submission, { type: 'exercise', account, instrument, quantity }];
    return [submission, { ...TRANSFER, account, instrument, quantity }];
  }

  /** Some files are handed in, some are left for the pull, and some both. */
  private async passOnStockLoanDay(days: ReturnType<typeof stockLoanDays>, random: Random): Promise<void> {
    const day = days.next();
    if (day.done) return;
    this.stockLoanDates.push(day.value.businessDate);
    for (const file of day.value.files) {
      const { name, messages } = file;
      const body = [...file.chunks()].join('');
      this.stockLoanFiles.push({ name, messages, sha256: createHash('sha256').update(body).digest('hex') });
      const way = random.pick(['pulled', 'handed-in', 'both']);
      if (way !== 'handed-in') {
        writeFileSync(join(this.reportsFolder, `.${name}`), body);
        renameSync(join(this.reportsFolder, `.${name}`), join(this.reportsFolder, name));
      }
      if (way !== 'pulled') await unlessRefused(this.api.post('/v1/dds/files', { query: { name }, file: body }));
    }
  }
}

export async function readEvents(api: Api, from?: string): Promise<{ events: FeedEvent[]; cursor?: string }> {
  const events: FeedEvent[] = [];
  for (let cursor = from; ;) {
    const page = await unlessRefused(api.get('/v1/events', { query: { limit: 1000, cursor } }));
    events.push(...(page?.items ?? []));
    cursor = page?.nextCursor ?? cursor;
    if (!page?.hasMore) return { events, cursor };
  }
}
