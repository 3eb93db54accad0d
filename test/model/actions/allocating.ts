import { execution, tradeBreak } from '../../libs/cfe/reading.js';
import { EFIDS, trespasses } from '../firm.js';
import { choose, type World } from '../world.js';
import { queryOf, take } from './taking.js';

const RECEIVERS = ['00789', '00790', '00791'];

const timeOf = ({ date }, time) => `${date.replaceAll('-', '')}-${time}:00.000`;

async function newFills(world: World, step) {
  const { member, each } = step;
  const { date } = world.now;
  const fills = [2 * each, each].map((quantity, n) => {
    const execId = `F${member.slice(2)}${String(world.serial(step, 'fill')).padStart(5, '0')}`;
    const tags = { 32: quantity, 31: ['18.25', '18.3'][n], 128: EFIDS[member] };
    return { id: `${date}-${execId}-buy`, execId, member, date, tags, version: 0 };
  });
  const log = fills.map(({ execId, tags }) =>
    execution({ ...tags, 17: execId, 75: date.replaceAll('-', ''), 60: timeOf({ date }, '14:31') }),
  );
  await world.handIn({ by: 'desk', member }, '/v1/fills/files', log.join(''));
  world.fills.push(...fills);
  return fills;
}

/** Two new fills at different prices, given up to three firms. A trespasser tries the member's last two. */
export async function allocate(world: World, step) {
  const { member, each, averaged, doomed } = step;
  const fills = trespasses(step)
    ? world.fills.filter((fill) => fill.member === member).slice(-2)
    : await newFills(world, step);
  if (!fills.length) return 'skipped';
  const told = await world.call(step, `/v1/fills/allocations${queryOf(step)}`, {
    fills: fills.map(({ id }) => id),
    method: averaged ? 'average-price' : 'in-order',
    receivers: RECEIVERS.map((receiver) => ({ account: { member: receiver, type: 'C' }, quantity: each })),
  });
  if (!told) return;
  const request = told.allocations.map((made, n) => {
    const { allocationId: tag, quantity } = made.instruction;
    const restsOn = fills.filter(({ id }) => averaged || id === made.fillId).map((fill) => ({ fill, version: 0 }));
    const draft = { type: 'allocation', tag, quantity, position: 'VX', averaged, restsOn, doomed: doomed && n > 0 };
    return take(world, step, draft, made, 3 * each);
  });
  for (const order of request) order.request = request;
}

/** The exchange busts a fill, or corrects its price. */
export async function bust(world: World, step) {
  const standing = world.fills.filter(({ member, version }) => member === step.member && !version);
  const fill = choose(standing, step.nth);
  if (!fill) return 'skipped';
  const report = tradeBreak({
    ...fill.tags,
    17: fill.execId.replace('F', 'Z'),
    19: fill.execId,
    42: timeOf(fill, '14:31'),
    60: timeOf(fill, '15:00'),
    ...(step.corrected && { 20: 2, 9620: '18.1' }),
  });
  if (await world.handIn(step, '/v1/fills/files', report)) fill.version++;
}
