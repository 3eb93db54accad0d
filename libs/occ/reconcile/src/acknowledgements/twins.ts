// Which answer goes with which instruction, where the answers cannot tell the instructions apart.
import { type Answer, stageOf, type Tracked, waitsForContra } from './case.js';

export type Pair = [Answer, Tracked];

/**
 * The pairs that the evidence allows. `answers` are of one stage, and `awaiting` are oldest first.
 * With `oldestFirst`, identical instructions take their answers in the order of both, whatever the evidence.
 */
export function pair(answers: Answer[], awaiting: Tracked[], oldestFirst: boolean): Pair[] {
  const [first] = answers;
  if (!first) return [];
  const agree = answers.every(({ outcome }) => outcome === first.outcome);
  if (agree && answers.length >= awaiting.length) return zip(answers, awaiting);
  if (answers.length > awaiting.length || !areTwins(awaiting)) return [];
  // One that silence has already answered comes last.
  if (oldestFirst)
    return zip(
      answers,
      awaiting.toSorted((a, b) => Number(a.presumed) - Number(b.presumed)),
    );
  if (!areJudgedAlike(awaiting, first)) return [];

  // OCC takes them in order, and what one uses up the next lacks: none passes after one has failed.
  const passed = answers.filter(({ outcome }) => outcome !== 'rejected');
  const failed = answers.filter(({ outcome }) => outcome === 'rejected');
  return [...zip(passed, awaiting), ...zip(failed, awaiting.slice(awaiting.length - failed.length))];
}

const zip = (answers: Answer[], tracked: Tracked[]): Pair[] =>
  answers.flatMap((answer, index): Pair[] => (tracked[index] ? [[answer, tracked[index]]] : []));

function areTwins(tracked: Tracked[]): boolean {
  const [first, ...rest] = tracked.map(({ instruction }) => JSON.stringify({ ...instruction, reference: undefined }));
  return rest.every((message) => message === first);
}

/** OCC had them all, on the same position, and no other firm had a say in this answer. */
function areJudgedAlike(twins: Tracked[], answer: Answer): boolean {
  const stage = stageOf(answer);
  const isOccsAlone = ({ instruction }: Tracked) =>
    stage === 'interim' || (stage === 'final' && !waitsForContra(instruction));
  const arrivedAlike =
    twins.every(({ delivery }) => delivery === 'sent') || twins.every(({ batchId }) => batchId === twins[0]?.batchId);
  return arrivedAlike && twins.every((twin) => !twin.disturbed && isOccsAlone(twin));
}
