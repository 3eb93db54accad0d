// Plays a sequence on a new service, and checks the invariants after every step.
import * as actions from './actions/index.js';
import { MEMBERS } from './firm.js';
import { checkEvidence } from './invariants/evidence.js';
import { checkArrivals } from './invariants/leaving.js';
import { checkNothingIsSilent } from './invariants/silence.js';
import { checkStanding } from './invariants/standing.js';
import { checkSummary } from './invariants/summary.js';
import { newWorld, type World } from './world.js';

async function look(world: World) {
  const [instructions, batches, exceptions] = await Promise.all(
    ['instructions', 'batches', 'exceptions'].map((list) => world.service.all(`/v1/${list}`)),
  );
  world.instructions = new Map(instructions.map((instruction) => [instruction.id, instruction]));
  Object.assign(world, { batches: batches.reverse(), exceptions });
}

/** Throws a `Violation`, with the steps that led to it as `played`. Else gives what `atEnd` makes of the world. */
export async function play({ settings, steps }, atEnd: (world: World) => unknown = checkEvidence) {
  const world = await newWorld(settings);
  const played = [];
  try {
    for (const step of steps) {
      played.push(step);
      if ((await actions[step.do](world, step)) === 'skipped') {
        played.pop();
        continue;
      }
      await look(world);
      await checkArrivals(world);
      checkStanding(world);
      if (step.do === 'work') checkNothingIsSilent(world);
      await Promise.all((step.member ? [step.member] : MEMBERS).map((member) => checkSummary(world, member)));
    }
    return await atEnd(world);
  } catch (error) {
    throw Object.assign(error, { played });
  } finally {
    await world.service.stop();
  }
}
