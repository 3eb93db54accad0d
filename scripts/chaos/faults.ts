import { setTimeout as sleep } from 'node:timers/promises';
import type { SftpHook } from '#simulator/sftp/hooks';
import type { Fault } from './plan.js';
import type { Stage } from './stage.js';

const LONGEST_WAIT_FOR_STEP_MS = 5000;

/** Gives the faults as they struck, once the last is over. They overlap. */
export async function inflict(plan: Fault[], stage: Stage): Promise<Fault[]> {
  return Promise.all(
    plan.map(async (fault) => {
      await sleep(fault.atMs);
      return fault.atStep ? strikeAtStep(fault, stage) : strike(fault, stage);
    }),
  );
}

/** As `operation folder`. A rename is so brief that it is there more than once. */
function delicateSteps({ delivery, mailbox }: Stage): string[] {
  const upload = ['open submissions', 'write submissions', 'close submissions'];
  const renames = delivery === 'rename' && !mailbox ? Array<string>(6).fill('rename submissions') : [];
  return [...upload, ...renames, ...(mailbox ? ['open reports', 'read reports'] : [])];
}

/** Strikes while the simulator has such a step in hand, or without one if none comes. */
function strikeAtStep(fault: Fault, stage: Stage): Promise<Fault> {
  const { hooks } = stage.simulator.sftp;
  const steps = delicateSteps(stage);
  const wanted = steps[fault.atMs % steps.length];
  return new Promise((resolve) => {
    const strikeOnce = (struck: Fault) => {
      hooks.delete(hook);
      clearTimeout(timer);
      resolve(strike(struck, stage));
    };
    const hook: SftpHook = ({ when, operation, path }) => {
      if (`${operation} ${path.split('/')[1]}` === wanted && when === fault.atStep) strikeOnce(fault);
    };
    const timer = setTimeout(strikeOnce, LONGEST_WAIT_FOR_STEP_MS, { ...fault, atStep: undefined });
    hooks.add(hook);
  });
}

async function strike(planned: Fault, stage: Stage): Promise<Fault> {
  // On a slow machine kills would outrun starts, and leave no work in flight for the other faults to hit.
  const { role } = stage.nodes[planned.node].process;
  const isStarting = Object.values(stage.nodes).some(({ process }) => process.role === role && !process.isReady);
  const isSpared = planned.kind === 'kill' && isStarting;
  const fault: Fault = isSpared ? { ...planned, kind: 'freeze' } : planned;
  stage.note(`Fault ${JSON.stringify(fault)}`);
  await apply(fault, stage);
  return fault;
}

async function apply(fault: Fault, { nodes, database, sftpLine }: Stage): Promise<void> {
  const { process, databaseLine } = nodes[fault.node];
  switch (fault.kind) {
    case 'kill':
      return process.kill(fault.lastsMs);
    case 'freeze':
      return process.freeze(fault.lastsMs);
    case 'restart-database-fast':
      return database.restart('fast', fault.lastsMs);
    case 'restart-database-immediate':
      return database.restart('immediate', fault.lastsMs);
    case 'cut-database':
      return databaseLine.cut(fault.lastsMs);
    case 'cut-sftp':
      return sftpLine.cut(fault.lastsMs);
    case 'lose-database-replies':
      return databaseLine.loseReplies(fault.lastsMs);
    case 'lose-sftp-replies':
      return sftpLine.loseReplies(fault.lastsMs);
  }
}
