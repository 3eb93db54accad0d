import { createHash } from 'node:crypto';
import { groupBy } from '#libs/base/collections';
import type { Evidence, FeedEvent, Submission } from './evidence.js';

type Check = (evidence: Evidence) => Iterable<string>;

const byStrike = <T extends { strike: number }>(items: T[]) => groupBy(items, ({ strike }) => strike);

const historiesOf = (events: FeedEvent[], wanted: string) =>
  groupBy(
    events.filter(({ subject }) => subject === wanted),
    ({ subjectId }) => subjectId,
  );

function* nothingLost({ firm, simulator, service }: Evidence) {
  const arrived = byStrike(simulator.messages);
  const stored = new Map(service.instructions.map((instruction) => [instruction.id, instruction]));
  for (const { strike, taken, cancel } of firm.submissions) {
    if (!taken) continue;
    const instruction = stored.get(taken.id);
    if (instruction?.strike !== strike) yield `Instruction ${taken.id} was answered with 2xx, and is not stored.`;
    else if (!arrived.has(strike) && !(cancel && instruction.status === 'cancelled'))
      yield `Instruction ${taken.id} is ${instruction.status}, and never arrived.`;
  }
}

function* nothingTwice({ firm, simulator, service }: Evidence) {
  const submitted = byStrike(firm.submissions);
  const places = { 'the simulator': simulator.messages, 'the service': service.instructions };
  for (const [place, instructions] of Object.entries(places)) {
    for (const [strike, { length }] of byStrike<{ strike: number }>(instructions)) {
      if (length > (submitted.has(strike) ? 1 : 0)) yield `Strike ${strike} is ${length} times in ${place}.`;
    }
  }
}

function* nothingCancelledArrived({ firm, simulator }: Evidence) {
  const arrived = byStrike(simulator.messages);
  for (const { strike, taken, cancel } of firm.submissions) {
    if (cancel === 'confirmed' && arrived.has(strike)) yield `Instruction ${taken?.id} was cancelled, and arrived.`;
  }
}

/** Requests that overlap may go in either order. */
const mustPrecede = (one: Submission, other: Submission) =>
  one.askedAt === other.askedAt ? one.strike < other.strike : (one.taken?.at ?? Infinity) < other.askedAt;

function* membersOrder({ firm, simulator }: Evidence) {
  const submitted = byStrike(firm.submissions);
  const arrivals = simulator.messages.flatMap(({ strike }) => submitted.get(strike) ?? []);
  for (const ofMember of groupBy(arrivals, ({ member }) => member).values()) {
    let latestAsked: Submission | undefined;
    const lastOfRequest = new Map<number, Submission>();
    for (const arrival of ofMember) {
      const ahead = [latestAsked, lastOfRequest.get(arrival.askedAt)].find(
        (each) => each && mustPrecede(arrival, each),
      );
      if (ahead) yield `Instruction ${ahead.taken?.id} overtook ${arrival.taken?.id} of member ${arrival.member}.`;
      if (arrival.askedAt > (latestAsked?.askedAt ?? 0)) latestAsked = arrival;
      lastOfRequest.set(arrival.askedAt, arrival);
    }
  }
}

function* answersAppliedOnce({ simulator, service }: Evidence) {
  const stored = byStrike(service.instructions);
  const acknowledgements = groupBy(service.acknowledgements, ({ reportId }) => reportId);
  const effects = groupBy(
    service.events.filter(({ subject }) => subject === 'instruction'),
    ({ data }) => data?.acknowledgementId,
  );
  for (const { strike, outcome, answers } of simulator.messages) {
    const [instruction] = stored.get(strike) ?? [];
    if (instruction?.status !== outcome)
      yield `Instruction ${instruction?.id} is ${instruction?.status}, but the simulator has it ${outcome}.`;
    for (const reportId of answers) {
      const found = acknowledgements.get(reportId) ?? [];
      const [{ id, status, instructionId } = {}] = found;
      const applied = effects.get(id)?.length ?? 0;
      if (found.length !== 1) yield `Answer ${reportId} is stored ${found.length} times.`;
      else if (status !== 'matched' || instructionId !== instruction?.id)
        yield `Answer ${reportId} is for instruction ${instruction?.id}, but is ${status} to ${instructionId}.`;
      else if (applied !== 1) yield `Answer ${reportId} was applied ${applied} times.`;
    }
  }
}

const EMPTY = createHash('sha256').digest('hex');

/** A doubt begins only at the last step, and ends only by an answer or an operator. An upload that was cut off may leave an empty file. */
function* batchesAccountedFor({ simulator, service }: Evidence) {
  const withContent = simulator.files.filter(({ sha256 }) => sha256 !== EMPTY);
  const finalName = (name: string) =>
    service.batches.find(({ id }) => name.startsWith(`.clearpost-${id}-`))?.fileName ?? name;
  const arrived = groupBy(withContent, ({ name }) => finalName(name));
  const histories = historiesOf(service.events, 'batch');
  for (const { id, status, fileName, sha256 } of service.batches) {
    const files = arrived.get(fileName) ?? [];
    arrived.delete(fileName);
    if (status !== 'sent' || files.length !== 1) yield `Batch ${id} is ${status}, and arrived ${files.length} times.`;
    else if (files[0]?.sha256 !== sha256) yield `Batch ${id} arrived with other bytes.`;
    const steps = (histories.get(id) ?? []).map(({ action }) => action).filter((action) => action !== 'failed');
    if (/(?<!renaming )unconfirmed|unconfirmed (?!not-sent|sent$)/.test(steps.join(' ')))
      yield `Batch ${id} was unconfirmed before its last step, or was sent again: ${steps.join(', ')}.`;
  }
  for (const name of arrived.keys()) yield `${name} arrived, and is no batch.`;
  for (const { name, refusal } of withContent) if (refusal) yield `${name} was refused: ${refusal}`;
}

function* eventsOnce({ firm, service }: Evidence) {
  const { events, journalIds, instructions, batches } = service;
  for (const [id, { length }] of groupBy(events, ({ id }) => id))
    if (length > 1) yield `Event ${id} is ${length} times in the feed.`;
  const inFeed = new Set(events.map(({ id }) => id));
  for (const id of journalIds) if (!inFeed.has(id)) yield `Entry ${id} of the audit trail is not in the feed.`;
  const astray = events.find(({ id, position }, index) => position !== index + 1 || firm.events[index]?.id !== id);
  if (astray || firm.events.length !== events.length)
    yield `The feed's follower saw another feed, from position ${astray?.position ?? events.length + 1} on.`;

  for (const [subject, all] of Object.entries({ instruction: instructions, batch: batches })) {
    const histories = historiesOf(events, subject);
    for (const { id, status } of all) {
      const actions = (histories.get(id) ?? []).map(({ action }) => action);
      // A batch may take several attempts, but an instruction takes no step twice.
      const once = subject === 'batch' ? [status] : [status, ...actions];
      if (once.some((action) => actions.filter((each) => each === action).length !== 1))
        yield `The events of ${subject} ${id}, which is ${status}, are: ${actions.join(', ')}.`;
    }
  }
}

function* stockLoanStoredOnce({ firm, service }: Evidence) {
  const stored = groupBy(service.files, ({ sha256 }) => sha256);
  for (const { name, sha256, messages } of firm.stockLoanFiles) {
    const files = stored.get(sha256) ?? [];
    const [file] = files;
    if (files.length !== 1) yield `${name} is stored ${files.length} times.`;
    else if (file?.status !== 'stored' || file.counts.new !== messages)
      yield `${name} is ${file?.status}, with ${file?.counts.new} of its ${messages} messages.`;
  }
  for (const date of firm.stockLoanDates) {
    const day = service.stockLoanDays.find(({ businessDate }) => businessDate === date);
    if (day?.status !== 'balanced' || day.pending) yield `The stock-loan book of ${date} is not balanced.`;
  }
}

/** The run asks for some rejects. */
function* noAlarmLeft({ service }: Evidence) {
  for (const { kind, message } of service.exceptions) if (kind !== 'reject-open') yield `${kind}: ${message}`;
}

const CHECKS = {
  'nothing is lost': nothingLost,
  'nothing arrives twice': nothingTwice,
  'nothing cancelled arrives': nothingCancelledArrived,
  "each member's order holds": membersOrder,
  'each answer is applied once': answersAppliedOnce,
  'each batch is accounted for': batchesAccountedFor,
  'the feed has each event once': eventsOnce,
  'each stock-loan file is stored once': stockLoanStoredOnce,
  'no alarm is left': noAlarmLeft,
} satisfies Record<string, Check>;

/** Each promise, with its violations. */
export type Verdict = Record<string, string[]>;

export const check = (evidence: Evidence): Verdict =>
  Object.fromEntries(Object.entries(CHECKS).map(([promise, violations]) => [promise, [...violations(evidence)]]));

export const holds = (verdict: Verdict): boolean => Object.values(verdict).every(({ length }) => !length);
