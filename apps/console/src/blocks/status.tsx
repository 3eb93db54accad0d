import type { ReactNode } from 'react';
import { inWords } from '../format/words.js';

export const SIGNS = { good: '✓', waiting: '○', attention: '▲', bad: '✕', quiet: '–' };
export type Tone = keyof typeof SIGNS;

/** The same word looks the same on every page. Any other is quiet. */
const STATUSES: Partial<Record<Tone, string>> = {
  good: 'accepted active balanced claimed cleared confirmed explained listed matched ready received repaired resolved stored taken valid',
  waiting: 'awaited batched pending pending-contra provisional queued renaming sent',
  attention:
    'ambiguous changed delisted held held-late high open opened partly-taken pending-approval proposed reopened unbalanced unclaimed unmatched unresolved warning',
  bad: 'busted conflicting critical error failing invalid overdue quarantined refused rejected set-aside unconfirmed',
};

const toneOf = (status: string) =>
  (Object.keys(SIGNS) as Tone[]).find((tone) => STATUSES[tone]?.split(' ').includes(status)) ?? 'quiet';

export function Status({ of, tone = toneOf(of), children }: { of: string; tone?: Tone; children?: ReactNode }) {
  return (
    <span className="status" data-tone={tone}>
      <span aria-hidden>{SIGNS[tone]} </span>
      {children ?? inWords(of)}
    </span>
  );
}

/** A figure that cannot be known, which must never be taken for 0. */
export const NotKnown = () => <Status of="not-known" tone="attention" />;

export function Notice({ tone, children }: { tone: Tone; children: ReactNode }) {
  return (
    <div className="notice" data-tone={tone} role={tone === 'bad' ? 'alert' : 'status'}>
      {children}
    </div>
  );
}
