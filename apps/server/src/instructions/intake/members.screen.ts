import { unknownMember } from '#libs/occ/screening';
import type { Screen } from './candidate.js';

export const ownMembers =
  (members: string[]): Screen =>
  (_db, candidates) => {
    for (const candidate of candidates)
      for (const finding of unknownMember(candidate.member, members, (own) => candidate.submitter.caller.sees(own)))
        candidate.report(finding);
  };
