import { allocationReport } from '../../answers/office.js';
import { fixml, price } from '../../inbound/messages.js';
import { CALLERS, isApprover, otherThan } from '../firm.js';
import { areTwins, hasTwinAtOcc, isLive, named } from '../orders.js';
import { choose, must, type World } from '../world.js';
import { marked } from './submitting.js';
import { lateReasonOf, take, totalOf } from './taking.js';

const reason = 'OCC said so by telephone';

async function tell(world: World, step, orders, outcomeOf) {
  const reports = orders.map((order) =>
    world.occ.report(order, outcomeOf(order), world.service.clock.now(), world.serial(step, 'report')),
  );
  if (await world.handIn(step, '/v1/dds/files', fixml(...reports)))
    for (const order of orders) order.verdict = order.said = outcomeOf(order);
}

/** OCC answers all that a member has sent, or one instruction with its twins. */
export async function answer(world: World, step) {
  const isSilentOn = ({ type, verdict }) => world.settings.rejectsOnly && type === 'exercise' && verdict === 'accepted';
  const due = world.of(step.member).filter((order) => order.arrival && !order.said && !isSilentOn(order));
  if (!due.length) return 'skipped';
  const one = step.nth === undefined ? undefined : choose(due, step.nth);
  const orders = due.filter((order) => !one || order === one || areTwins(order, one));
  await tell(world, step, step.reversed ? orders.reverse() : orders, ({ verdict }) => verdict);
}

/** OCC cancels an allocation, before or after it has said that it took it. */
export async function reverse(world: World, step) {
  const standing = world.of(step.member).filter(({ type, verdict }) => type === 'allocation' && verdict === 'accepted');
  const order = choose(standing, step.nth);
  return order ? tell(world, step, [order], () => 'cancelled') : 'skipped';
}

export async function outcome(world: World, step) {
  const atOcc = world.of(step.member).filter(({ arrival }) => arrival);
  const order = choose(atOcc, step.nth);
  if (!order) return 'skipped';
  const { status } = step;
  const before = world.shown(order).status;
  if (!(await world.call(step, `/v1/instructions/${order.id}/outcome`, { status, reason }))) return;
  const isKnown = order.said && (before === order.said || !hasTwinAtOcc(atOcc, order));
  const contradicts = (isKnown && status !== order.said) || (before === 'accepted' && status !== 'accepted');
  must(
    !contradicts || isApprover(step.by),
    "OCC's word",
    `${named(order)} was ${before}, OCC said ${order.said ?? 'nothing'}, and the submitter ${step.by} made it ${status}.`,
  );
  order.byHand = { status, overrules: isApprover(step.by) ? order.said : undefined };
}

export async function repair(world: World, step) {
  const isOpen = (order) => world.shown(order).status === 'rejected' && !order.rejectClosed;
  const original = choose(world.of(step.member).filter(isOpen), step.nth);
  if (!original) return 'skipped';
  const { type, position, averaged, restsOn, request } = original;
  const { fields, draft } = marked(world, step, { type, quantity: step.quantity ?? original.quantity });
  const changes = { ...fields, businessDate: world.now.date };
  const told = await world.call(step, `/v1/rejects/${original.id}/repair`, { changes, ...lateReasonOf(step) });
  if (!told) return;
  const earlier = world.orders.find(
    (order) => order.repairOf === original && world.shown(order).status !== 'cancelled',
  );
  must(!earlier, 'Never twice', `${named(original)} is repaired by both ${earlier?.id} and ${told.id}.`);
  const rest = world.orders.filter(
    (order) => request && order.request === request && isLive(world.shown(order).status),
  );
  const repaired = { ...draft, position, averaged, restsOn, request, repairOf: original, doomed: step.doomed };
  take(world, step, repaired, told, totalOf([draft, ...rest]));
}

/** A person closes a member's rejects, and dismisses what ended undone. */
export async function tidy(world: World, step) {
  const open = world.exceptions.filter(({ member }) => member === step.member);
  for (const { id, kind, subjectId } of open) {
    const order = world.orders.find((each) => each.id === subjectId);
    if (kind === 'reject-open' && (await world.call(step, `/v1/rejects/${subjectId}/close`, { reason })))
      order.rejectClosed = true;
    if (['instruction-undone', 'acceptance-overturned'].includes(kind))
      order.undoingSeen = Boolean(await world.call(step, `/v1/exceptions/${id}/dismiss`, { reason }));
  }
}

/** Reports that bear on another member too. Few differ, so the firm and a client often hand in the same. */
export async function handIn(world: World, { by, member: given, what, nth }) {
  const member = CALLERS[by].member ?? given;
  const id = `G${member}-${nth}`;
  const message =
    what === 'price'
      ? price(`P${nth}`, `${Number(member)}`)
      : allocationReport({ ID: id, RptID: id, Stat: '3' }, { from: member, to: otherThan(member) });
  await world.handIn({ by, member }, '/v1/dds/files', fixml(message));
}
