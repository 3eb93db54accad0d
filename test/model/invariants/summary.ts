// "Accounted for" is said only of a day on which nothing is left to do.
import { named, type Order, standsByHand } from '../orders.js';
import { must, type World } from '../world.js';
import { isDealtWith } from './silence.js';

function isSettled(world: World, order: Order) {
  const { stopped, arrival, said, undoingSeen } = order;
  if (stopped) return true;
  if (!arrival) return undoingSeen;
  const { status } = world.shown(order);
  const isByHand = standsByHand(order, status);
  const isPresumed = world.settings.rejectsOnly && order.type === 'exercise' && !said && status === 'accepted';
  if (!isByHand && !isPresumed && status !== said) return false;
  if (status === 'rejected') return isDealtWith(world, order);
  return status === 'accepted' || isByHand || undoingSeen;
}

export async function checkSummary(world: World, member) {
  for (const date of new Set(world.of(member).map((order) => order.date))) {
    const { body } = await world.service.get(`/v1/summary?member=${member}&businessDate=${date}`);
    const orders = world.of(member).filter((order) => order.date === date);
    must(
      body.total === orders.length,
      'Never lost',
      `The summary of ${member} counts ${body.total} of ${orders.length}.`,
    );
    const open = body.accountedFor && orders.find((order) => !isSettled(world, order));
    must(!open, 'Accounted for', `${open && named(open)} is not settled, yet ${date} is accounted for.`);
  }
}
