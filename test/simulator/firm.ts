import { readdirSync, readFileSync, renameSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { onTestFinished } from 'vitest';
import { readDds } from '#libs/occ/dds';
import { writeBatch } from '#libs/occ/instructions';
import { startSimulator } from '#simulator/index';
import { canonical } from '../support/instructions.js';
import { scratchFolder } from '../support/scratch.js';

export const businessDate = '2026-12-21';
export const account = { member: '00123', type: 'M', subAccount: 'KTZ' } as const;
export const option = { symbol: 'AVP', kind: 'put', contractDate: '2027-01-15', strike: '30' } as const;
export const future = { symbol: 'VX', kind: 'future', contractDate: '2027-01-20' } as const;

const held = { account, instrument: option, quantity: 10 };
const traded = { ...held, tradeDate: businessDate, price: '1.25', side: 'sell', positionEffect: 'close' };
const contraAccount = { member: '00456', type: 'C' };
const transfer = { ...traded, contraAccount, contraPositionEffect: 'open' };

const SAMPLES = {
  spread: held,
  exercise: held,
  'do-not-exercise': held,
  'expiring-exercise': held,
  'gross-position-adjustment': { account, instrument: future, longQuantity: 10 },
  'position-change': { ...held, instrument: future },
  'account-transfer': transfer,
  'cmta-transfer': { ...transfer, exchange: 'XCBO' },
  'position-adjustment': { ...transfer, contraAccount: { type: 'F' } },
  'trade-update': { ...traded, tradeReportId: 'T1' },
  allocation: { ...traded, allocationId: 'A1', contraAccount },
  'allocation-response': { account, responseId: 'R1', allocationId: 'G1', decision: 'claim', quantity: 10 },
  holding: { ...held, instrument: future, requestId: 'H1', tradeDate: businessDate },
};
export const TYPES = Object.keys(SAMPLES);

export const sample = (type, changes = {}) => ({ type, businessDate, ...SAMPLES[type], ...changes });

/** What the simulator must know for every sample to be accepted. */
export const knownToOcc = {
  trades: [sample('trade-update')],
  giveUps: [
    { member: '00123', allocationId: 'G1', quantity: 10, instrument: option, side: 'sell' as const, businessDate },
  ],
};

export const batchOf = (instructions, layout = {}) => writeBatch(instructions.map(canonical), layout);

/** A running simulator, and a firm that works straight in its folders. */
export async function firmWithSimulator(options = {}) {
  const simulator = await startSimulator({ folder: scratchFolder(), ...options });
  onTestFinished(() => simulator.stop());
  const { submissions, reports } = simulator.folders;
  let batches = 0;

  function deliver(content, name = `batch-${++batches}.xml`) {
    writeFileSync(join(submissions, '.upload'), content);
    renameSync(join(submissions, '.upload'), join(submissions, name));
  }

  return {
    simulator,
    record: simulator.record,
    deliver,
    /** Each instruction's reason for rejection, or `accepted`. */
    async submit(...instructions) {
      const before = simulator.record.messages.length;
      deliver(batchOf(instructions));
      await simulator.settle();
      return simulator.record.messages.slice(before).map(({ outcome, reason }) => reason ?? outcome);
    },
    /** All that it has put out, as Clearpost's DDS reader sees it. */
    async fetched() {
      const entries = [];
      for (const name of readdirSync(reports).sort()) {
        for await (const chunk of readDds([readFileSync(join(reports, name))])) entries.push(...chunk);
      }
      return entries;
    },
  };
}
