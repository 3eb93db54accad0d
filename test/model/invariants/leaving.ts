// What must be true of each message that reaches OCC, at the moment that it does.
import { areTwins, hasTwinAtOcc, isLate, named, type Order, sharePosition } from '../orders.js';
import { must, sha256, type World } from '../world.js';

export async function checkArrivals(world: World) {
  for (const { name, bytes, messages } of world.occ.collect()) {
    for (const { tag, fixml, line } of messages) {
      const order = world.orders.find((each) => each.tag === tag);
      must(order, 'Never twice', `${name} holds what no caller was told is taken: ${fixml}`);
      checkMayLeave(world, order);
      order.verdict = verdictOn(world, order);
      order.arrival = { fixml, fileName: name, line, at: world.service.clock.now() };
      checkOrder(world, order);
    }
    const batch = world.batches.find(({ fileName }) => fileName === name);
    const kept = batch && (await world.service.get(`/v1/batches/${batch.id}/file`)).bytes;
    const isOnRecord = batch?.status === 'sent' && batch.sha256 === sha256(bytes) && kept.equals(bytes);
    must(isOnRecord, 'Evidence', `${name} is not on record as sent, with the bytes that arrived.`);
  }
}

function checkMayLeave(world: World, order: Order) {
  const { now } = world;
  const left = `${named(order)} left at ${now.time} on ${now.date}`;
  must(!order.arrival, 'Never twice', `${left}, and had left before.`);
  const { repairOf } = order;
  const doubles = repairOf?.heard === 'accepted' && !hasTwinAtOcc(world.orders, repairOf) && !order.meantTwice;
  must(!doubles, 'Never twice', `${left}, although OCC had accepted instruction ${repairOf?.id}, which it repairs.`);
  must(!order.stopped, 'Nothing stopped leaves', `${left}, and was ${order.stopped}.`);
  must(!world.isPaused(order.member), 'Nothing stopped leaves', `${left}, during a pause.`);
  must(!order.needsApproval || order.approved, 'Nothing unapproved', `${left}, and no second person approved it.`);
  must(!isLate(order, now) || order.excusedOn === now.date, 'Nothing late', `${left}, with no person's reason.`);
}

/** On one position only exercise notices pass each other, and what missed its cut-off is passed by all. */
function checkOrder(world: World, order: Order) {
  const passedBy = world.orders.find(
    (other) =>
      sharePosition(order, other) &&
      Number(other.id) > Number(order.id) &&
      other.arrival &&
      (order.type !== 'exercise' || other.type !== 'exercise'),
  );
  must(!passedBy || order.excusedOn, 'In order', `${named(order)} arrived after instruction ${passedBy?.id}.`);
}

/** As the manual assumes of OCC: no instruction passes after its twin has failed, until the firm has heard of that. */
function verdictOn(world: World, order: Order) {
  const followsFailure = world.orders.some(
    (other) => areTwins(order, other) && other.verdict === 'rejected' && other.heard !== 'rejected',
  );
  return order.doomed || followsFailure ? 'rejected' : 'accepted';
}
