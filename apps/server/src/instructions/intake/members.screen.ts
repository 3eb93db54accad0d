import type { Screen } from './candidate.js';
import { findings } from './codes.js';

/** Two digits changed over make another firm's number, which every other check would pass. */
export const ownMembers =
  (members: string[]): Screen =>
  (_db, candidates) => {
    for (const candidate of members.length ? candidates : []) {
      const { member, submitter } = candidate;
      if (members.includes(member)) continue;
      const known = members.filter((own) => submitter.caller.sees(own));
      const list = known.length ? ` (${known.slice(0, 10).join(', ')}${known.length > 10 ? ' and more' : ''})` : '';
      const message = `${member} is not one of the firm's clearing members${list}. Check the number.`;
      candidate.report(findings.warning('unknown-member', 'account.member', message));
    }
  };
