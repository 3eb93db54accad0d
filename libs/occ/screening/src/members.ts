import type { Finding } from '#libs/base/findings';
import { findings } from './codes.js';

/** Two digits changed over make another firm's number, which every other check would pass. */
export function unknownMember(
  member: string,
  own: string[],
  mayShow: (member: string) => boolean = () => true,
): Finding[] {
  if (own.length === 0 || own.includes(member)) return [];
  const known = own.filter(mayShow);
  const list = known.length ? ` (${known.slice(0, 10).join(', ')}${known.length > 10 ? ' and more' : ''})` : '';
  const message = `${member} is not one of the firm's clearing members${list}. Check the number.`;
  return [findings.warning('unknown-member', 'account.member', message)];
}
