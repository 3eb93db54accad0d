import { Injectable } from '@nestjs/common';
import { Gauge, Registry } from 'prom-client';
import { DataSource } from 'typeorm';
import { DdsPulls } from '../../inbound/pull/dds-pulls.service.js';
import { BusinessDays } from '../../platform/calendar/business-days.service.js';
import { Clock } from '../../platform/calendar/clock.js';
import { WebhooksService } from '../webhooks/webhooks.service.js';
import { backlog, openBatches, openExceptions, openInstructions, type Sample } from './figures.js';

type Metric = [name: string, help: string, samples: Sample[]];

/** Nothing is counted in memory: every value is read at the scrape, so any node gives the same. */
@Injectable()
export class Metrics {
  constructor(
    private readonly db: DataSource,
    private readonly days: BusinessDays,
    private readonly pulls: DdsPulls,
    private readonly webhooks: WebhooksService,
    private readonly clock: Clock,
  ) {}

  async scrape(): Promise<string> {
    const registry = new Registry();
    const metrics = [
      ...this.calendar(),
      ...(await this.outbound()),
      ...(await this.inbound()),
      ...(await this.desk()),
      ...(await this.trouble()),
    ];
    for (const [name, help, samples] of metrics) {
      // A gauge that is never set would read 0, which for a cut-off means now.
      if (!samples[0]) continue;
      const labelNames = Object.keys(samples[0]).filter((key) => key !== 'value');
      const gauge = new Gauge({ name: `clearpost_${name}`, help, labelNames, registers: [registry] });
      for (const { value, ...labels } of samples) gauge.set(labels, value);
    }
    return registry.metrics();
  }

  private calendar(): Metric[] {
    const { now, openToday, cutOffs, nextBusinessDate } = this.days.describeToday();
    const next = [...cutOffs, ...this.days.cutOffs(nextBusinessDate)].find(({ at }) => at > now);
    const untilNext = next ? [{ value: (next.at.getTime() - now.getTime()) / 1000 }] : [];
    return [
      ['business_day', '1 if OCC is open today in Chicago.', [{ value: Number(openToday) }]],
      ['next_cut_off_seconds', 'Time to the next cut-off.', untilNext],
    ];
  }

  private async outbound(): Promise<Metric[]> {
    const open = await openInstructions(this.db.manager, this.days.current(), this.clock.now());
    const by = (field: 'count' | 'age') => open.map((row) => ({ status: row.status, value: row[field] }));
    return [
      ['open_instructions', 'Instructions that are due and have no final status. Sent means unanswered.', by('count')],
      ['open_instruction_age_seconds', 'The longest that one of them has had its status.', by('age')],
      ['open_batches', 'Batches that are neither sent nor abandoned.', await openBatches(this.db.manager)],
    ];
  }

  private async inbound(): Promise<Metric[]> {
    const value = ((await this.pulls.lastSucceededAt())?.getTime() ?? 0) / 1000;
    return [['last_pull_timestamp_seconds', 'When the last good pull began; 0 if there was none.', [{ value }]]];
  }

  private async desk(): Promise<Metric[]> {
    const { unreadAnswers, answers, rejects, giveUps, breaks } = await backlog(this.db.manager);
    return [
      ['unread_answers', 'Answers from OCC that are stored and not yet matched.', [{ value: unreadAnswers }]],
      ['open_answers', 'Answers that are unmatched, ambiguous or conflicting.', [{ value: answers }]],
      ['open_rejects', 'Rejects that are neither repaired nor closed.', [{ value: rejects }]],
      ['waiting_give_ups', 'Give-ups that are neither claimed nor refused.', [{ value: giveUps }]],
      ['open_breaks', 'Stock-loan breaks that are neither explained nor cleared.', [{ value: breaks }]],
    ];
  }

  private async trouble(): Promise<Metric[]> {
    const receivers = await this.webhooks.list();
    const by = (field: 'behind' | 'failures') => receivers.map((row) => ({ webhook: row.name, value: row[field] }));
    return [
      ['open_exceptions', 'Exceptions that wait for a person.', await openExceptions(this.db.manager)],
      ['webhook_backlog', 'Positions of the feed that a receiver has still to go.', by('behind')],
      ['webhook_failures', "A receiver's failures in a row.", by('failures')],
    ];
  }
}
