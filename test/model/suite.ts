// Turns seeds into tests, and a failure into a short sequence that can be replayed. See docs/model-test.md.
import { readFileSync } from 'node:fs';
import { expect, test } from 'vitest';
import { playApart } from './apart.js';
import { play } from './play.js';
import { sequenceOf } from './sequence.js';

const { MODEL_SEEDS, MODEL_STEPS, MODEL_REPLAY, MODEL_SHRINK_SECONDS = '90' } = process.env;

const failureOf = (sequence) =>
  (sequence.apart ? playApart(sequence) : play(sequence)).then(
    () => undefined,
    (error) => error,
  );

/** Leaves out ever smaller runs of steps, for as long as the same invariant breaks and time remains. */
async function shrunk(sequence, failure) {
  const until = Date.now() + Number(MODEL_SHRINK_SECONDS) * 1000;
  let steps = failure.played ?? sequence.steps;
  for (let size = Math.ceil(steps.length / 2); size >= 1; size = size > 1 ? Math.ceil(size / 2) : 0) {
    for (let at = 0; at < steps.length && Date.now() < until;) {
      const fewer = steps.toSpliced(at, size);
      const again = await failureOf({ ...sequence, steps: fewer });
      if (again && again.invariant === failure.invariant) [steps, failure] = [again.played ?? fewer, again];
      else at += size;
    }
  }
  return { steps, failure };
}

async function reportOn(sequence) {
  const first = await failureOf(sequence);
  if (!first) return undefined;
  const { steps, failure } = await shrunk(sequence, first);
  const lines = [{ ...sequence, steps: undefined }, ...steps].map((line) => JSON.stringify(line));
  const what = failure.invariant ? `breaks ${failure.message}` : `fails with ${failure.stack}`;
  return `Seed ${sequence.seed} ${what}\nTo replay it, save these lines and name the file in MODEL_REPLAY:\n${lines.join('\n')}\n`;
}

function testOf(sequence) {
  const name = sequence.apart ? 'one member cannot tell that the other is there' : 'every step keeps the invariants';
  test(`${name} (seed ${sequence.seed})`, { timeout: 180_000 + Number(MODEL_SHRINK_SECONDS) * 1000 }, async () => {
    const report = await reportOn(sequence);
    expect(Boolean(report), report).toBe(false);
  });
}

/** `7,20-29` */
function seedsIn(text) {
  if (!/^\d+(-\d+)?(,\d+(-\d+)?)*$/.test(text)) throw new Error(`MODEL_SEEDS is "${text}". Give seeds like 7,20-29.`);
  return text.split(',').flatMap((range) => {
    const [first, last = first] = range.split('-').map(Number);
    return Array.from({ length: last - first + 1 }, (_, n) => first + n);
  });
}

export function modelTests({ seeds, apartSeeds, steps }) {
  if (MODEL_REPLAY) {
    const [head, ...given] = readFileSync(MODEL_REPLAY, 'utf8').trim().split('\n');
    return testOf({ ...JSON.parse(head), steps: given.map((line) => JSON.parse(line)) });
  }
  const length = Number(MODEL_STEPS ?? steps);
  for (const seed of seedsIn(MODEL_SEEDS ?? seeds)) testOf(sequenceOf(seed, length));
  // Half as long, since each is played twice.
  for (const seed of seedsIn(MODEL_SEEDS ?? apartSeeds))
    testOf({ ...sequenceOf(seed, Math.ceil(length / 2)), apart: true });
}
