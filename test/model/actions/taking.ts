// What is common to every way of getting an instruction taken.
import { actorsOf, NEEDS_APPROVAL_FROM } from '../firm.js';
import { areTwins, atStake, isLate, isLive, named, type Order } from '../orders.js';
import { must, type World } from '../world.js';

export const lateReasonOf = ({ late }) => (late ? { lateReason: 'OCC will still take it' } : {});
export const queryOf = (step) => `?${new URLSearchParams(lateReasonOf(step))}`;

export const totalOf = (orders) => orders.reduce((total, order) => total + atStake(order), 0);

/** OCC's acceptance counts, whatever a person has recorded since. */
const mayTakeEffect = (world: World, order: Order) =>
  !world.shown(order) || isLive(world.shown(order).status) || order.heard === 'accepted';

/** Records that the caller was told `told`. `total` is what the order counts as for approval. */
export function take(world: World, step, draft, told, total = atStake(draft)): Order {
  const warnings = told.findings.map(({ code }) => code);
  const order = { ...draft, id: told.id, member: step.member, actors: actorsOf(step.by), warnings };
  order.date ??= world.now.date;
  const doubled = world.orders.find(
    (other) => (areTwins(order, other) || other === order.repairOf) && mayTakeEffect(world, other),
  );
  must(
    !doubled || warnings.includes('likely-duplicate'),
    'Never twice',
    `${named(order)} doubles instruction ${doubled?.id}, and got no warning.`,
  );
  order.needsApproval = total >= NEEDS_APPROVAL_FROM || (Boolean(doubled) && world.settings.duplicatesWait);
  order.meantTwice = warnings.includes('likely-duplicate');
  if (step.late && isLate(order, world.now)) order.excusedOn = world.now.date;
  world.orders.push(order);
  return order;
}
