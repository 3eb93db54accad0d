// All that the test knows at one moment of a sequence.
import { createHash } from 'node:crypto';
import { TODAY } from '../support/service.js';
import { CALLERS, openFirm, trespasses } from './firm.js';
import { Occ } from './occ.js';
import type { Order } from './orders.js';

export class Violation extends Error {
  constructor(
    readonly invariant: string,
    detail: string,
  ) {
    super(`${invariant}: ${detail}`);
  }
}

export function must(holds, invariant, detail) {
  if (!holds) throw new Violation(invariant, detail);
}

export const sha256 = (bytes) => createHash('sha256').update(bytes).digest('hex');

/** Counts back from the newest, which is the likeliest to be still in play. */
export const choose = (items, nth) => items.at(-1 - (nth % items.length));

export async function newWorld(settings) {
  const { service, clients, outbound } = await openFirm(settings);
  const serials = new Map();
  const world = {
    settings,
    service,
    clients,
    occ: new Occ(outbound),
    now: { date: TODAY, time: '10:00' },
    orders: [] as Order[],
    requests: [],
    fills: [],
    filesHandedIn: [],
    /** Members, or `all`. */
    pauses: new Set(),
    /** What each call was answered. */
    transcript: [],
    /** What the service showed after the last step. */
    instructions: new Map(),
    exceptions: [],
    batches: [],

    shown: ({ id }: Order) => world.instructions.get(id),
    of: (member): Order[] => world.orders.filter((order) => order.member === member),
    isPaused: (member) => world.pauses.has('all') || world.pauses.has(member),

    /** From 0. Each member counts for itself, and so do trespassers, so that one's steps do not shift another's. */
    serial(step, what) {
      const name = `${what} ${step.member} ${trespasses(step)}`;
      serials.set(name, (serials.get(name) ?? -1) + 1);
      return serials.get(name);
    },

    /** Gives the body of a success, and undefined for a refusal. */
    async call(step, path, body?, headers = {}) {
      const { person } = CALLERS[step.by];
      const answer = await clients[step.by].post(path, body, { ...headers, ...(person && { 'on-behalf-of': person }) });
      const told = `POST ${path} by ${step.by} gave ${answer.status}: ${answer.text.slice(0, 300)}`;
      must(answer.status < 500 && answer.status !== 400, 'A proper answer', told);
      must(!trespasses(step) || [403, 404, 422].includes(answer.status), 'Apart', told);
      world.transcript.push({ step, status: answer.status, body: answer.body });
      return answer.status < 300 ? answer.body : undefined;
    },

    async handIn(step, path, content) {
      const file = await world.call(step, path, content);
      if (file) world.filesHandedIn.push({ id: file.id, sha256: sha256(content) });
      return file;
    },
  };
  return world;
}

export type World = Awaited<ReturnType<typeof newWorld>>;
