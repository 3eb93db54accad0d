import { queries } from '../api/client.js';
import type { Schemas } from '../api/types.js';

export type InstructionType = Schemas['InstructionType'];
export type Submitted = Schemas['SubmittedInstruction'];

export const STATUSES: Submitted['status'][] = [
  'pending-approval',
  'queued',
  'batched',
  'sent',
  'pending-contra',
  'accepted',
  'rejected',
  'cancelled',
];

/** One that missed its cut-off waits for an approver too, but for another decision. */
export const shownStatus = ({ status, heldLate }: Pick<Submitted, 'status' | 'heldLate'>) =>
  status === 'pending-approval' && heldLate ? 'held-late' : status;

/** The declarations, which change only with the server's version. */
export const useInstructionTypes = () =>
  queries.useQuery(
    'get',
    '/v1/instruction-types',
    {},
    { select: ({ items }) => items, staleTime: Infinity, refetchInterval: false },
  );

export const useTypeNames = () => useInstructionTypes().data?.map(({ type }) => type) ?? [];

export const whereItStands = ({ id, status }: Pick<Submitted, 'id' | 'status'>) =>
  `Instruction ${id} ${status === 'pending-approval' ? 'waits for approval' : `is ${status}`}.`;

export const ACCOUNT_TYPES = [
  { value: 'C', label: 'C: customer' },
  { value: 'F', label: 'F: firm' },
  { value: 'M', label: 'M: market maker' },
];
