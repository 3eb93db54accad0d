// Plays a sequence with and without the calls of one member's keys. The other member must see no difference.
import { CALLERS, MEMBERS, otherThan } from './firm.js';
import { play } from './play.js';
import { must, type World } from './world.js';

const LISTS = [
  ...['instructions', 'uploads', 'batches', 'rejects', 'acknowledgements', 'give-ups', 'fills', 'audit'],
  ...['dds/files', 'dds/messages', 'exceptions?status=open,dismissed,resolved'],
];
const PAGES = ['sending', 'summary?businessDate=2026-12-21', 'summary?businessDate=2026-12-22'];

/** Ids are counted across members, and a file's hash and size follow from the ids in it. */
const COUNTED = /^(id|.*Ids?|repairOf|repairedBy|inPlaceOf|waitingFor|position|hash|.*[sS]ha256|size)$/;
const IN_TEXT = /\b(instructions?|batch|upload|answer|reject|file|group|FILL)[ -]\d+(, \d+)*/gi;
const OF_THIS_RUN = /clearpost-test-\w+|\.clearpost-[\w-]+/g;

/** How often a failed delivery is tried goes by the machine's clock. */
const TIMED = /^(attempts|nextAttemptAt)$/;
const isOfRetries = (line) => /"action":"failed"|batch-failing/.test(line);

const normalised = (value) =>
  JSON.stringify(value, (key, each) => {
    if (TIMED.test(key) || (each !== null && COUNTED.test(key))) return '#';
    return typeof each === 'string' ? each.replace(IN_TEXT, '$1 #').replace(OF_THIS_RUN, '#') : each;
  });

async function seenBy(world: World, member) {
  const client = world.clients[`risk-${member}`];
  const admin = await world.service.as('admin', { members: [member] });
  const own = world.transcript.filter(({ step }) => CALLERS[step.by].member === member && step.member === member);
  const seen = own.map(({ step, status, body }) => `${step.do} gave ${status} ${normalised(body)}`);
  for (const list of LISTS) seen.push(...(await admin.all(`/v1/${list}`)).map((item) => `${list} ${normalised(item)}`));
  for (const page of PAGES) seen.push(`${page} ${normalised((await client.get(`/v1/${page}`)).body)}`);
  seen.push(...world.of(member).map(({ arrival }) => `OCC has ${normalised(arrival)}`));
  return seen.filter((line) => !isOfRetries(line));
}

export async function playApart(sequence) {
  const watcher = MEMBERS[Math.floor(sequence.seed / 2) % 2];
  const neighbour = otherThan(watcher);
  // A race may end either way in each of the two runs.
  const steps = sequence.steps.filter((step) => step.do !== 'race' && !step.racing);
  const others = steps.filter(({ by }) => CALLERS[by]?.member !== neighbour);
  const view = (some) => play({ ...sequence, steps: some }, (world) => seenBy(world, watcher));
  const [among, alone] = [(await view(steps)) as string[], (await view(others)) as string[]];

  const surplus = (these, those) => these.find((line) => count(these, line) > count(those, line));
  const [gained, lost] = [surplus(among, alone), surplus(alone, among)];
  must(
    !gained && !lost,
    'Apart',
    `The calls of ${neighbour} change what ${watcher} sees.\nOnly with them: ${gained}\nOnly without: ${lost}`,
  );
}

const count = (lines, line) => lines.filter((each) => each === line).length;
