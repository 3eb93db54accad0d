// The firm that every sequence is played at: its members, its callers and its settings.
import { mkdirSync } from 'node:fs';
import { join } from 'node:path';
import { scratchFolder } from '../support/scratch.js';
import { startService } from '../support/service.js';

export const MEMBERS = ['00123', '00456'];
export const EFIDS = { '00123': 'AAAA', '00456': 'BBBB' };
export const CUT_OFFS = { exercise: '19:00', default: '20:00' };
export const NEEDS_APPROVAL_FROM = 1000;

/** Ann submits through one program, and may try to approve through another. */
export const CALLERS = {
  desk: { role: 'submitter' },
  risk: { role: 'approver' },
  head: { role: 'approver' },
  'blotter-for-ann': { role: 'submitter', person: 'ann' },
  'workflow-for-ann': { role: 'approver', person: 'ann' },
  'desk-00123': { role: 'submitter', member: '00123' },
  'risk-00123': { role: 'approver', member: '00123' },
  'desk-00456': { role: 'submitter', member: '00456' },
  'risk-00456': { role: 'approver', member: '00456' },
};

export const isApprover = (by) => CALLERS[by].role === 'approver';
export const actorsOf = (by) => [by, CALLERS[by].person].filter(Boolean);
export const trespasses = ({ by, member }) => Boolean(CALLERS[by]?.member) && CALLERS[by].member !== member;
export const otherThan = (member) => MEMBERS.find((each) => each !== member);

export async function openFirm({ rejectsOnly, duplicatesWait }) {
  const outbound = join(scratchFolder(), 'outbound');
  mkdirSync(outbound);
  const service = await startService({
    members: MEMBERS,
    outbound: `file://${outbound}`,
    dds: { schedule: [] },
    calendar: { cutOffs: CUT_OFFS },
    approval: { rules: [{ minQuantity: NEEDS_APPROVAL_FROM }], duplicates: duplicatesWait },
    acknowledgements: { silenceMeansAccepted: rejectsOnly ? ['exercise'] : [] },
    fills: { members: Object.fromEntries(MEMBERS.map((member) => [EFIDS[member], member])) },
  });
  const clients = {};
  for (const [name, { role, member }] of Object.entries<{ role; member? }>(CALLERS))
    clients[name] = await service.as(role, { name, members: member && [member] });
  return { service, clients, outbound };
}
