// What the service shows of each instruction must agree with what its callers were told, and with what OCC has and did.
import { isStale, isLive, named, type Order } from '../orders.js';
import { must, type World } from '../world.js';

export function checkStanding(world: World) {
  const unknown = [...world.instructions.keys()].filter((id) => !world.orders.some((order) => order.id === id));
  must(!unknown.length, 'Never twice', `No caller was told of instruction ${unknown[0]}.`);
  for (const order of world.orders) {
    must(world.shown(order), 'Never lost', `${named(order)} was taken, and is not listed.`);
    (order.arrival ? checkArrived : checkUnsent)(world, order);
    checkWhole(order);
  }
}

function checkUnsent(world: World, order: Order) {
  const { status } = world.shown(order);
  const is = `${named(order)} is ${status}`;
  const isUnsent = ['pending-approval', 'queued', 'batched', 'cancelled'].includes(status);
  must(isUnsent, 'Never lost', `${is}, and never reached OCC.`);
  must(!order.stopped || status === 'cancelled', 'Nothing stopped leaves', `${is}, and was ${order.stopped}.`);
  const isCleared = !order.needsApproval || order.approved;
  must(isCleared || !['queued', 'batched'].includes(status), 'Nothing unapproved', `${is}, with no second person.`);
  const isUnexplained = status === 'cancelled' && !order.stopped && !isStale(order);
  must(!isUnexplained, 'Never lost', `${is}, and neither a person nor the exchange gave cause.`);
}

function checkArrived(world: World, order: Order) {
  const { status, presumed, batchId, batchLine } = world.shown(order);
  const { arrival, verdict, byHand, type } = order;
  const is = `${named(order)} is ${presumed ? 'presumed ' : ''}${status}`;
  must(!order.stopped, 'Nothing stopped leaves', `${named(order)} had left, yet was ${order.stopped}.`);
  const fileName = world.batches.find(({ id }) => id === batchId)?.fileName;
  const isPlaced = fileName === arrival.fileName && batchLine === arrival.line;
  must(isPlaced, 'Evidence', `${is} at line ${batchLine} of ${fileName}, not ${arrival.line} of ${arrival.fileName}.`);

  if (presumed) must(world.settings.rejectsOnly && type === 'exercise', "OCC's word", `${is}, against the settings.`);
  const isOvertaken = verdict === 'cancelled' && order.heard !== verdict && isLive(status);
  const isFounded = presumed || isOvertaken || ['sent', verdict, byHand?.status].includes(status);
  must(isFounded, "OCC's word", `${is}, and OCC ${verdict} it.`);
}

/** An average price is true only of the whole. */
function checkWhole({ averaged, request, repairOf, stopped, id }: Order) {
  const gone = averaged && !repairOf && stopped === 'declined' && request.find(({ arrival }) => arrival);
  must(!gone, 'A request is whole', `Instruction ${id} was declined, and ${gone?.id} of its average price has left.`);
}
