import { startService } from '../support/service.js';

export const north = { member: '00456', type: 'C' };
export const south = { member: '00789', type: 'F' };

/** The fill of `execution()`: 10 bought at 18.25. */
export const FILL = '2026-12-21-A1234B567-buy';

/** A service whose fills are member 00123's, unless `fills` says otherwise. */
export async function startDesk(fills = {}, settings = {}) {
  const service = await startService({ ...settings, fills: { member: '00123', ...fills } });
  return {
    ...service,
    handIn: (...lines) => service.post('/v1/fills/files', Buffer.concat(lines.map((line) => Buffer.from(line)))),
    allocate: (quantity, changes = {}, headers = {}) =>
      service.post('/v1/fills/allocations', request(quantity, changes), headers),
    fill: async (id = FILL) => (await service.get(`/v1/fills/${id}`)).body,
    openExceptions: () => service.all('/v1/exceptions?status=open'),
  };
}

export const request = (quantity, changes = {}) => ({
  fills: [FILL],
  receivers: [{ account: north, quantity }],
  ...changes,
});

export const codesOf = ({ findings }) => findings.map(({ code }) => code);
