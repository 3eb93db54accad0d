import { setTimeout as sleep } from 'node:timers/promises';
import { Api } from '#cli/api';
import { BackOffice } from './back-office.js';
import { check, holds, type Verdict } from './check.js';
import type { Evidence } from './evidence.js';
import { Failover } from './failover.js';
import { inflict } from './faults.js';
import { gatherEvidence, verifyAuditTrail } from './gather.js';
import { Operator } from './operator.js';
import type { Fault } from './plan.js';
import type { Stage } from './stage.js';
import { until } from './until.js';

/** For each thing that must happen once the faults are over. It only ends a hang, so it is generous. */
const PATIENCE_MS = 120_000;

export interface Outcome {
  faults: Fault[];
  evidence: Evidence;
  verdict: Verdict;
  repeatedRequests: number;
  refusedStarts: number;
}

export async function run(stage: Stage, plan: Fault[], seed: number, seconds: number): Promise<Outcome> {
  const { simulator, database, note } = stage;
  const nodes = Object.values(stage.nodes).map(({ process }) => process);
  const servers = nodes.filter(({ role }) => role === 'server');
  const allReady = async () => {
    if (!(await until(() => nodes.every(({ isReady }) => isReady), PATIENCE_MS))) throw new Error('A node is not up.');
  };
  await allReady();

  const [closing, givenUp] = [new AbortController(), new AbortController()];
  const failover = new Failover(servers, givenUp.signal);
  const api = new Api(failover.send, stage.adminKey);
  const office = new BackOffice(api, simulator.folders.reports, seed);
  const work = office.work(closing.signal);
  const [faults] = await Promise.all([inflict(plan, stage), sleep(seconds * 1000)]);
  closing.abort();
  note('The faults are over');

  await allReady();
  const inTime = <T>(asking: Promise<T>) => {
    const timer = setTimeout(() => givenUp.abort(), PATIENCE_MS);
    return asking.finally(() => clearTimeout(timer));
  };
  const operator = new Operator(api, simulator);
  const look = async () => {
    const evidence = await inTime(gatherEvidence(api, office, simulator.record));
    await inTime(operator.attend(evidence.service));
    return evidence;
  };
  await inTime(work);
  let evidence = await settle(look);
  note('Settled, or given up on');

  // Every node now runs every sweep, so whatever one of them would still send twice is in the evidence below.
  await Promise.all(nodes.map((node) => node.proveSound(PATIENCE_MS)));
  await simulator.settle();
  if (holds(check(evidence))) evidence = await settle(look);
  const isAllAnswered = (await until(() => !failover.open, PATIENCE_MS)) && !givenUp.signal.aborted;
  await Promise.all(nodes.map((node) => node.stop(PATIENCE_MS)));

  const verdict = {
    ...check(evidence),
    'the audit trail is intact': await verifyAuditTrail(database.url, stage.folder),
    'each request gets a proper answer': [...failover.troubles, ...(isAllAnswered ? [] : ['A request hangs.'])],
    'no node dies or hangs': nodes.flatMap(({ troubles }) => troubles),
  };
  const refusedStarts = nodes.reduce((sum, node) => sum + node.refusedStarts, 0);
  return { faults, evidence, verdict, repeatedRequests: failover.repeats, refusedStarts };
}

/** Looks until all holds, or until it has stopped getting better. So a slow machine is no violation. */
async function settle(look: () => Promise<Evidence>): Promise<Evidence> {
  let best = { violations: Infinity, at: 0 };
  for (;;) {
    const evidence = await look();
    const violations = Object.values(check(evidence)).flat().length;
    if (violations < best.violations) best = { violations, at: performance.now() };
    if (!violations || performance.now() - best.at > PATIENCE_MS) return evidence;
    await sleep(2000);
  }
}
