import { groupBy } from '#libs/base/collections';
import { type Answer, type Tracked, waitsForContra } from './case.js';
import { type Facts, factsOf } from './facts.js';

type Stated = [name: string, value: Facts[string]];

const stated = (facts: Facts): Stated[] => Object.entries(facts).filter(([, value]) => value !== undefined);

/** The instructions of one key, oldest first. Thousands may share a key and differ in one field, so each is indexed. */
export class Shelf {
  private readonly facts: Map<Tracked, Facts>;
  private readonly indexes = new Map<string, Map<Facts[string], Tracked[]>>();

  constructor(readonly all: Tracked[]) {
    this.facts = new Map(all.map((tracked) => [tracked, factsOf(tracked.instruction)]));
  }

  /** Those among the `eligible` that fit best. */
  fitting({ terms, hints, businessDate }: Answer, eligible: (tracked: Tracked) => boolean): Tracked[] {
    const agreeing = (facts: Stated[]) =>
      this.having(facts).filter((tracked) => isOfDate(tracked, businessDate) && eligible(tracked));
    let facts = stated(terms);
    const exact = agreeing([...facts, ...stated(hints)]);
    if (exact.length) return exact;
    for (const hint of stated(hints)) if (agreeing([...facts, hint]).length) facts = [...facts, hint];
    return agreeing(facts);
  }

  private having(facts: Stated[]): Tracked[] {
    const lists = this.all.length > 1 ? facts.map(([name, value]) => this.index(name).get(value) ?? []) : [];
    const shortest = lists.reduce((best, list) => (list.length < best.length ? list : best), this.all);
    return shortest.filter((tracked) => facts.every(([name, value]) => this.facts.get(tracked)?.[name] === value));
  }

  private index(name: string) {
    const index = this.indexes.get(name) ?? groupBy(this.all, (tracked) => this.facts.get(tracked)?.[name]);
    this.indexes.set(name, index);
    return index;
  }
}

function isOfDate({ instruction }: Tracked, date: string): boolean {
  const mayTakeDays = waitsForContra(instruction) || instruction.type === 'allocation-response';
  return instruction.businessDate === date || (mayTakeDays && instruction.businessDate < date);
}
