// After a round of work, each instruction has gone as far as it can, and a person is told of any that is stuck or undone.
import {
  hasTwinAtOcc,
  isLate,
  isLive,
  isStale,
  minutesLeft,
  named,
  type Order,
  sharePosition,
  standsByHand,
} from '../orders.js';
import { must, type World } from '../world.js';

const WARN_MINUTES = 30;
const LONGEST_SILENCE_MS = 60 * 60_000;

export function checkNothingIsSilent(world: World) {
  for (const order of world.orders.filter(({ stopped }) => !stopped)) {
    const { status } = world.shown(order);
    const tells = (...kinds) =>
      world.exceptions.some((each) => kinds.includes(each.kind) && covers(world, each, order));
    const mustTell = (why, ...kinds) =>
      must(tells(...kinds), 'Never silent', `${named(order)} is ${status}${why}, with no ${kinds.join(' or ')}.`);

    if (order.arrival) checkAnswered(world, order, mustTell);
    else if (status !== 'cancelled') checkWaiting(world, order, mustTell);
    if (status === 'cancelled' && order.byHand?.status !== status && !order.undoingSeen)
      mustTell(', and not by a person', 'instruction-undone', 'acceptance-overturned');
    if (status === 'rejected' && !isDealtWith(world, order)) mustTell('', 'reject-open');
    if (isStale(order) && isLive(status) && !order.warnings.includes('fill-differs'))
      mustTell(', on a fill that has changed', 'allocation-stale');
  }
}

export const isDealtWith = (world: World, order: Order) =>
  order.rejectClosed ||
  world.orders.some((other) => other.repairOf === order && world.shown(other).status !== 'cancelled');

function covers(world: World, { subject, subjectId, member, businessDate }, order: Order) {
  const own = { instruction: order.id, reject: order.id, upload: order.uploadId, batch: world.shown(order).batchId };
  if (subject in own && subjectId === own[subject]) return true;
  if (subject === 'instruction' || subject === 'reject') return false;
  return (member ?? order.member) === order.member && (businessDate ?? order.date) === order.date;
}

function checkWaiting(world: World, order: Order, mustTell) {
  const { status, heldLate } = world.shown(order);
  const isHeld = (batch) =>
    batch.status === 'held' && batch.member === order.member && batch.businessDate === order.date;
  const holdsItUp = (other) =>
    [order, ...(order.request ?? [])].some(
      (each) => sharePosition(each, other) && Number(other.id) < Number(each.id),
    ) &&
    world.shown(other).status === 'pending-approval' &&
    !world.shown(other).heldLate;
  const isTooLate = isLate(order, world.now) && order.excusedOn !== world.now.date;
  const mayWait =
    isTooLate ||
    (status === 'pending-approval' && !heldLate && (!order.approved || order.repairOf)) ||
    !world.occ.isReachable ||
    world.isPaused(order.member) ||
    world.batches.some(isHeld) ||
    world.orders.some(holdsItUp);
  must(mayWait, 'Never lost', `${named(order)} is still ${status}, and nothing holds it up.`);

  if (heldLate && status === 'pending-approval') mustTell(', past its cut-off', 'instruction-late');
  else if (status === 'pending-approval' && minutesLeft(order, world.now) <= WARN_MINUTES)
    mustTell(', and due', 'approval-waiting');
  else if (order.date < world.now.date)
    mustTell(', and its date has passed', 'batch-held', 'batch-failing', 'instructions-waiting', 'sending-paused');
  else if (isTooLate) mustTell(', past its cut-off', 'batch-held');
  else if (minutesLeft(order, world.now) <= WARN_MINUTES) mustTell(', and due', 'cut-off-at-risk');
}

function checkAnswered(world: World, order: Order, mustTell) {
  const { status } = world.shown(order);
  const { said, byHand, arrival } = order;
  if (status === 'sent' && world.service.clock.now().getTime() - arrival.at.getTime() >= LONGEST_SILENCE_MS)
    mustTell(' after an hour', 'instructions-unanswered');
  if (!said || status === said || standsByHand(order, status)) return;
  const isInDoubt = byHand || hasTwinAtOcc(world.orders, order);
  must(isInDoubt, "OCC's word", `${named(order)} is ${status}, and OCC said ${said}.`);
  mustTell(`, and OCC said ${said}`, 'answer-conflicting', 'answer-ambiguous');
}
