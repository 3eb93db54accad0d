import { Injectable } from '@nestjs/common';
import { DataSource } from 'typeorm';
import { sum } from '#libs/base/collections';
import { proposeAllocations } from '#libs/cfe';
import { BusinessDays } from '../../platform/calendar/business-days.service.js';
import type { Caller } from '../../platform/http/caller.js';
import { filter, inMemory } from '../../platform/http/listing.js';
import { FillsService } from '../fills/fills.service.js';
import { FillsSettings } from '../fills/fills.settings.js';
import { type HeldFill, withHoldings } from '../fills/holdings.js';
import type { ProposalQuery } from './allocations.schemas.js';

/** Worked out on each request from what is free, so a proposal is never out of date and confirming it removes it. */
@Injectable()
export class Proposals {
  constructor(
    private readonly db: DataSource,
    private readonly fills: FillsService,
    private readonly days: BusinessDays,
    private readonly settings: FillsSettings,
  ) {}

  async list(caller: Caller, query: ProposalQuery) {
    const ready = this.settings.fills.rules.length ? await this.ready(caller, query) : [];
    const members = [...new Set(ready.map(({ member }) => member))].sort();
    return inMemory(
      members.flatMap((member) => this.proposeFor(member, ready)),
      query,
    );
  }

  private async ready(caller: Caller, { tradeDate, member }: ProposalQuery): Promise<HeldFill[]> {
    const today = this.days.current();
    const matches = filter(this.fills.matching(caller, { status: ['ready'], member, hasCmta: false }), {
      tradeDate: tradeDate ?? [this.days.calendar.previous(today), today],
    });
    return withHoldings(this.db.manager, await matches.getMany());
  }

  private proposeFor(member: string | null, ready: HeldFill[]) {
    const own = ready.filter((fill) => fill.member === member);
    return proposeAllocations(own, this.settings.fills.rules).map(({ rule, fills, receivers, method }) => {
      const { tradeDate, account, instrument, side, spreadId } = fills[0]?.fill ?? {};
      const quantity = sum(receivers.map((receiver) => receiver.quantity));
      const request = { fills: fills.map(({ fill }) => fill.id), receivers, method };
      return { rule, member, tradeDate, account, instrument, side, spreadId, quantity, request };
    });
  }
}
