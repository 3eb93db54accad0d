import { z } from 'zod';
import { type Instruction, INSTRUCTION_TYPES, type SchemaForm, typeSchema } from '#libs/occ/instructions';
import { ListQuery } from '../../platform/http/listing.js';
import { anyOf, FindingView, id, instant, isoDate, memberNumber, reason, text } from '../../platform/http/schemas.js';
import { STATUSES } from './status.js';

const anyType = (form: SchemaForm) => ({ oneOf: INSTRUCTION_TYPES.map((type) => typeSchema(type, form)) });

/** Documented from the declarations, and checked by them rather than here, so that every finding comes at once. */
export const InstructionInput = z.unknown().meta({ id: 'InstructionInput', ...anyType('input') });

export const CanonicalInstruction = z.custom<Instruction>().meta({ id: 'Instruction', ...anyType('canonical') });

export const lateReason = reason.optional().describe('Forces what is past its cut-off. It goes on record.');

export const LateQuery = z.strictObject({ lateReason });
export type LateQuery = z.output<typeof LateQuery>;

export const SubmitQuery = LateQuery.extend({
  replaces: id.optional().describe('The cancelled instruction whose reference this one takes over.'),
});
export type SubmitQuery = z.output<typeof SubmitQuery>;

export const CancelBody = z.strictObject({ reason: reason.optional() });
export type CancelBody = z.output<typeof CancelBody>;

const amount = z.string().nullable();

export const StakeView = z
  .object({
    contracts: z.int().nullable().describe('Whose fate it settles. For an EED, the whole position.'),
    shares: amount.describe('That it brings in, or, if negative, delivers. For a DNED, those that it forgoes.'),
    cash: amount.describe('Received for them, or, if negative, paid.'),
    valueGivenUp: amount.describe('Dollars in the contracts that it abandons.'),
    lossTaken: amount.describe('Dollars lost on the contracts that it exercises out of the money.'),
    close: z
      .object({ symbol: z.string(), close: z.string(), date: z.string(), source: z.enum(['occ', 'table']) })
      .nullable(),
  })
  .meta({
    id: 'Stake',
    description: 'What an exercise or a declaration decides. A figure that cannot be known is null.',
  });

export const InstructionView = z
  .object({
    id: z.string(),
    status: z.enum(STATUSES),
    statusReason: z.string().nullable().describe("Why it has this status; for a reject, OCC's reason."),
    presumed: z.boolean().describe('It counts as accepted, although no answer from OCC says so.'),
    type: z.enum(INSTRUCTION_TYPES),
    member: z.string(),
    businessDate: z.string(),
    reference: z.string().nullable(),
    instruction: CanonicalInstruction,
    findings: z.array(FindingView).describe('The warnings that it got when submitted.'),
    lateReason: z.string().nullable(),
    uploadId: z.string().nullable(),
    batchId: z.string().nullable(),
    batchLine: z.int().nullable().describe("Its line in the batch's file."),
    repairOf: z.string().nullable().describe('The rejected instruction that this one repairs.'),
    repairedBy: z.string().nullable().describe('The instruction that repairs this one.'),
    submittedBy: z.string(),
    submittedAt: instant,
    updatedAt: instant,
    replaces: z.string().nullable().describe('The cancelled instruction whose reference this one took over.'),
    replacedBy: z.string().nullable().describe('The instruction that took over its reference.'),
    requestId: z.string().nullable().describe('Shared by allocations that are approved or declined together.'),
    heldLate: z.boolean().describe('Its cut-off passed while it was waiting to leave, so it was held for an approver.'),
    onBehalfOf: z.string().nullable().describe('The person that the submitting program acted for.'),
    stake: StakeView.nullable().describe('As it was known on submission.'),
  })
  .meta({ id: 'SubmittedInstruction' });

const summary = z.string().describe('What it does, in plain words.');

export const InstructionDetailView = InstructionView.extend({
  summary,
  fixml: z.string().describe('The message, as sent or as it will be.'),
  timeline: z.array(
    z.object({
      at: instant,
      actor: z.string(),
      action: z.string().describe('The status that it took, or what else happened to it.'),
      reason: z.string().nullable(),
      data: z.record(z.string(), z.unknown()).nullable(),
      answer: z.string().nullable().describe("OCC's message behind it, as it stood in the file."),
    }),
  ),
}).meta({ id: 'InstructionDetail' });

export const DryRunView = z
  .object({
    valid: z.boolean(),
    findings: z.array(FindingView),
    instruction: CanonicalInstruction.nullable(),
    summary: summary.nullable(),
    fixml: z.string().nullable(),
    needsApproval: z.boolean(),
    stake: StakeView.nullable(),
    checkedAgainst: z
      .string()
      .nullable()
      .describe(
        "The positions that it was checked against. Null where the member's are not known, or it acts on none.",
      ),
  })
  .meta({ id: 'DryRun' });

export const InstructionQuery = ListQuery.extend({
  status: anyOf(STATUSES).optional(),
  type: anyOf(INSTRUCTION_TYPES).optional(),
  businessDate: isoDate.optional(),
  member: memberNumber.optional(),
  reference: text(100).optional(),
  symbol: text(20).optional(),
  uploadId: id.optional(),
  batchId: id.optional(),
  search: text(100).optional().describe('An id, a reference or a symbol, whole.'),
});
export type InstructionQuery = z.output<typeof InstructionQuery>;

const FieldView = z.object({
  path: z.string(),
  label: z.string(),
  help: z.string(),
  kind: z.enum(['text', 'remarks', 'member', 'integer', 'decimal', 'date', 'choice', 'boolean', 'exchange']),
  required: z.boolean(),
  default: z.string().optional(),
  choices: z.array(z.string()).optional(),
  maxLength: z.int().optional(),
  usualLength: z.int().optional().describe('Longer is a warning.'),
  signed: z.literal(true).optional().describe('A decimal that may be negative.'),
  min: z.int().optional(),
  max: z.int().optional(),
  wholeDigits: z.int().optional(),
  decimals: z.int().optional(),
  fixml: z.string().optional(),
});

export const InstructionTypeView = z
  .object({
    type: z.enum(INSTRUCTION_TYPES),
    title: z.string(),
    purpose: z.string(),
    irrevocable: z.boolean(),
    groups: z.record(z.string(), z.string()).describe('The label of each group of fields, by its key.'),
    fields: z.array(FieldView),
    rules: z.array(z.string()),
  })
  .meta({ id: 'InstructionType' });
