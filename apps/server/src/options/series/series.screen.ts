import type { EntityManager } from 'typeorm';
import type { Finding } from '#libs/base/findings';
import { instrumentInWords } from '#libs/occ/instructions';
import { nearestSeries, type Series, type Standing, standingOn } from '#libs/occ/series';
import type { Candidate, Screen } from '../../instructions/intake/candidate.js';
import { lookUp, rows } from '../../platform/database/sql.js';
import { findings } from './codes.js';
import { CHANGES, KEY, SERIES, seriesOf, type StoredChange, storedStrike } from './series-rows.js';

/** So many unknown series of one submission are told their neighbours. */
const MOST_SUGGESTIONS = 100;

/** One series on one business date, and the candidates that name it. */
interface Question {
  series: Series;
  date: string;
  candidates: Candidate[];
}

/** SQL: a group that only has listings in force is listed, and its changes need not be fetched. */
const inDoubt = (date: string) => `bool_or(action = 'delete' OR effective_date > ${date})`;

export const listedSeries =
  ({ complete }: { complete: boolean }): Screen =>
  async (db, all) => {
    if (!all.length || (!complete && !(await rows(db, 'SELECT FROM series_changes LIMIT 1')).length)) return;
    const neighbours = new Neighbours(db);
    for (const { series, date, candidates, standing } of await doubtful(db, questionsOf(all), complete)) {
      const warn = (finding: Finding) => candidates.forEach((candidate) => candidate.report(finding));
      if (standing.status === 'delisted') warn(delisted(series, standing));
      // The layout does not say that the download has every future.
      else if (!complete || series.kind === 'future') continue;
      else if (standing.status === 'not-yet-listed') warn(unknown(series, `It is listed from ${standing.from}.`));
      else if (standing.status === 'unknown') warn(unknown(series, await neighbours.of(series, date)));
    }
  };

function questionsOf(candidates: Candidate[]): Question[] {
  const questions = new Map<string, Question>();
  for (const candidate of candidates) {
    const { instruction } = candidate;
    if (!('instrument' in instruction)) continue;
    const { instrument: series, businessDate: date } = instruction;
    const key = `${date} ${instrumentInWords(series)}`;
    const question = questions.get(key) ?? { series, date, candidates: [] };
    questions.set(key, question);
    question.candidates.push(candidate);
  }
  return [...questions.values()];
}

/** Those that are not plainly listed. Unknown ones are left out unless they are wanted. */
async function doubtful(db: EntityManager, questions: Question[], withUnknown: boolean) {
  const changesOf = `series_changes WHERE (${KEY}) = (wanted.symbol, "contractDate", wanted.kind, wanted.strike)`;
  const found = await lookUp<{ at: number; changes: StoredChange[] | null }>(
    db,
    `SELECT at, (SELECT ${CHANGES} FROM ${changesOf}) AS changes
     FROM json_to_recordset($1) AS wanted (at integer, date date, symbol text, "contractDate" date, kind text, strike numeric)
     WHERE (SELECT coalesce(${inDoubt('date')}, ${withUnknown}) FROM ${changesOf})`,
    questions.map(({ series, date }, at) => ({ at, date, ...series, strike: storedStrike(series) })),
  );
  return found.flatMap(({ at, changes }) => {
    const question = questions[at];
    return question ? { ...question, standing: standingOn(question.date, changes ?? []) } : [];
  });
}

/** What may have been meant by an unknown series. */
class Neighbours {
  private readonly chains = new Map<string, Series[]>();
  private asked = 0;

  constructor(private readonly db: EntityManager) {}

  async of(series: Series, date: string): Promise<string> {
    if (++this.asked > MOST_SUGGESTIONS) return '';
    const key = `${date} ${series.symbol} ${series.kind}`;
    const chain = this.chains.get(key) ?? (await this.listed(series, date));
    this.chains.set(key, chain);
    if (!chain.length) return `No ${series.kind} of ${series.symbol} is.`;
    const { strikes, contractDates } = nearestSeries(series, chain);
    const nearest = (what: string, values: string[]) => (values.length ? `Nearest ${what}: ${values.join(', ')}.` : []);
    return [nearest('strikes', strikes), nearest('dates', contractDates)].flat().join(' ');
  }

  private async listed({ symbol, kind }: Series, date: string): Promise<Series[]> {
    const chain = await rows<Series & { changes: StoredChange[] | null }>(
      this.db,
      `SELECT ${SERIES}, CASE WHEN ${inDoubt('$3')} THEN ${CHANGES} END AS changes FROM series_changes
       WHERE symbol = $1 AND kind = $2 AND contract_date >= $3 GROUP BY ${KEY}`,
      [symbol, kind, date],
    );
    return chain.filter(({ changes }) => !changes || standingOn(date, changes).status === 'listed').map(seriesOf);
  }
}

function delisted(series: Series, { since, exchanges }: Extract<Standing, { status: 'delisted' }>): Finding {
  const message = `${instrumentInWords(series)} has been delisted since ${since}, by every exchange known to list it (${exchanges.join(', ')}). Check the series.`;
  return findings.warning('series-delisted', 'instrument', message);
}

function unknown(series: Series, hint: string): Finding {
  const message = [`${instrumentInWords(series)} is not among the listed series.`, hint, 'Check the series.'];
  return findings.warning('series-unknown', 'instrument', message.filter(Boolean).join(' '));
}
