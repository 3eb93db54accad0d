import { Injectable } from '@nestjs/common';
import { DataSource } from 'typeorm';
import type { Caller } from '../../platform/http/caller.js';
import { findings } from '../../platform/http/codes.js';
import { found, Problem } from '../../platform/http/problem.js';
import { firmMembers } from './members.js';
import { StockLoanSettings } from './stock-loan.settings.js';

@Injectable()
export class FirmMembers {
  constructor(
    private readonly db: DataSource,
    private readonly settings: StockLoanSettings,
  ) {}

  async visibleTo(caller: Caller): Promise<string[]> {
    return (await firmMembers(this.db.manager, this.settings.stockLoan)).filter((member) => caller.sees(member));
  }

  excludes(member: string): boolean {
    return this.settings.stockLoan.members?.includes(member) === false;
  }

  /** The member that a request is about. Undefined if it names none and there is none yet. */
  async choose(caller: Caller, given: string | undefined): Promise<string | undefined> {
    const members = await this.visibleTo(caller);
    if (given) return found(members.includes(given) ? given : undefined, `stock-loan ledger of member ${given}`);
    if (members.length <= 1) return members[0];
    const message = `Give a member: one of ${members.join(', ')}.`;
    throw new Problem(400, message, [findings.error('bad-request', 'member', message)]);
  }
}
