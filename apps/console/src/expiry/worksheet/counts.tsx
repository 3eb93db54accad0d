import { Link } from 'react-router';
import { urlOf } from '../../api/client.js';
import type { Tone } from '../../blocks/status.js';
import { figure } from '../../format/numbers.js';
import { type Concern, type Expiry, isReported } from './sheet.js';

/** The tone is that of a count above 0. */
const CONCERNS: Partial<Record<Concern, [label: string, Tone]>> = {
  positions: ['Long positions', 'quiet'],
  differences: ['OCC differs', 'bad'],
  needsDeclaration: ['To declare', 'bad'],
  conflict: ['In conflict', 'bad'],
  changed: ['Outcome changed', 'attention'],
  undecidedAtRisk: ['Undecided, at risk', 'attention'],
  undecided: ['Undecided', 'attention'],
  unknown: ['Outcome not known', 'attention'],
  uncertain: ['Hang on the close', 'attention'],
  onIntradayPrice: ['On an early price', 'attention'],
  declared: ['Not yet accepted', 'waiting'],
  asWanted: ['As wanted', 'good'],
  assignmentRisks: ['Short, at risk', 'waiting'],
};

export const concernName = (concern: string) =>
  concern
    .split(',')
    .map((each) => CONCERNS[each as Concern]?.[0] ?? each)
    .join(' or ');

/** Each count filters the grid. They keep their places, so that a refresh moves none from under the pointer. */
export function Counts({ expiry, member, concern }: { expiry: Expiry; member?: string; concern?: string }) {
  const shown = Object.entries(CONCERNS).filter(([name]) => name !== 'differences' || isReported(expiry));
  return (
    <div className="counts" role="group" aria-label="Counts">
      {shown.map(([name, [label, tone]]) => {
        const count = expiry.totals[name as Concern];
        return (
          <Link
            key={name}
            className="count"
            to={urlOf(`/expiries/${expiry.date}`, { member, concern: name === 'positions' ? undefined : name })}
            data-tone={count ? tone : 'quiet'}
            aria-current={concern?.split(',').includes(name) || undefined}
          >
            <b>{figure(count)}</b> {label}
          </Link>
        );
      })}
    </div>
  );
}
