import { sample } from '../simulator/firm.js';
import { startService, TODAY } from '../support/service.js';

export { sample };
export const exercise = (quantity = 10, changes = {}) => sample('exercise', { quantity, ...changes });

const REPORTS = { PosMntReq: 'PosMntRpt', AllocInstrctn: 'AllocRpt', TrdCaptRpt: 'TrdCaptRpt' };

export const ACCEPTED = { Stat: '0' };
export const REJECTED = { Stat: '2', RejTxt: 'Not enough held' };
export const TRADE = {
  pending: { RptTyp: '10', MtchStat: '1' },
  accepted: { RptTyp: '2', MtchStat: '0' },
  rejected: { RptTyp: '3', RejTxt: 'Refused' },
};

let reports = 0;

/** OCC's echo of a message, under a new `RptID`. An attribute given as undefined is left out. */
export function answer({ fixml }, attributes) {
  const [, name, given, body] = /^<(\w+)([^>]*)>(.*)<\/\w+>$/.exec(fixml)!;
  const echoed = Object.fromEntries([...given!.matchAll(/(\w+)="([^"]*)"/g)].map(([, key, value]) => [key, value]));
  const written = Object.entries({ ...echoed, RptID: `R${++reports}`, ...attributes })
    .filter(([, value]) => value !== undefined)
    .map(([key, value]) => ` ${key}="${value as string}"`);
  return `<${REPORTS[name!]}${written.join('')}>${body}</${REPORTS[name!]}>`;
}

/** An allocation from another member, or from one of ours, as OCC reports it. */
export const allocationReport = (attributes, { from = '00456', to = '00123' } = {}) =>
  answer(
    {
      fixml:
        `<AllocInstrctn ID="G1" BizDt="${TODAY}" TrdDt="${TODAY}" Side="2" Qty="10" AvgPx="1.25">` +
        '<Instrmt Sym="AVP" CFI="OPXXXX" MMY="20270115" StrkPx="30"/>' +
        `<Pty ID="${from}" R="1"><Sub ID="M" Typ="26"/></Pty>` +
        `<Alloc><Pty ID="${to}" R="18"><Sub ID="C" Typ="26"/></Pty></Alloc></AllocInstrctn>`,
    },
    attributes,
  );

export const fileOf = (messages) => `<FIXML><Batch>\n${messages.join('\n')}\n</Batch></FIXML>\n<!-- ${++reports} -->`;

/** A service that delivers to a folder, and to which the test hands OCC's answers. */
export async function office(settings = {}, clock = undefined) {
  const api = await startService({ dds: { schedule: [] }, ...settings }, clock);
  const instruction = async ({ id }) => (await api.get(`/v1/instructions/${id}`)).body;
  const match = () => api.sweep('acknowledgements');

  async function submit(...values) {
    const submitted = [];
    for (const value of values) {
      const { status, body } = await api.post('/v1/instructions', value);
      if (status !== 201) throw new Error(body.detail);
      submitted.push(await instruction(body));
    }
    return submitted;
  }

  async function deliver() {
    await api.post('/v1/batches');
    await api.sweep('delivery');
  }

  return {
    ...api,
    instruction,
    match,
    submit,
    deliver,
    async send(...values) {
      const submitted = await submit(...values);
      await deliver();
      return submitted;
    },
    /** Hands the messages in as one file, and matches them. */
    async hear(...messages) {
      const { body } = await api.post('/v1/dds/files', fileOf(messages));
      if (body.status !== 'stored' || body.counts.setAside) throw new Error(JSON.stringify(body));
      await match();
      return body;
    },
    statuses: async (list = 'instructions') => (await api.all(`/v1/${list}`)).map(({ status }) => status).reverse(),
    exceptions: async () => (await api.all('/v1/exceptions')).map(({ kind }) => kind).sort(),
  };
}
