import { OPTIONS, textOf } from '../libs/occ/reconcile/simulated.js';
import { startService } from '../support/service.js';

export const LEDGER = '/v1/stock-loan';
export const MARKING = { marking: OPTIONS.marking };

/** A service that knows the simulated member's marking elections. */
export async function startLedger(settings = {}) {
  const service = await startService({ stockLoan: MARKING, ...settings });
  const balance = () => service.sweep('stock-loan-reconcile');
  async function store(...files) {
    for (const file of files) {
      const { status, text } = await service.post('/v1/dds/files', typeof file === 'string' ? file : textOf(file));
      if (status >= 300) throw new Error(text);
    }
  }
  return {
    ...service,
    balance,
    store,
    async receive(...files) {
      await store(...files);
      await balance();
    },
    breaks: (query = '') => service.all(`${LEDGER}/breaks?${query}`),
    days: async () => (await service.all(`${LEDGER}/days`)).reverse(),
    exceptions: () => service.all('/v1/exceptions'),
  };
}

export const filesOf = (...days) => days.flatMap((day) => day.files);
export const fileOf = (day, kind) => day.files.find((file) => file.kind === kind);
export const without = (files, ...left) => files.filter((file) => !left.includes(file));
