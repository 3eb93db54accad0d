import { z } from 'zod';
import { INSTRUCTION_TYPES } from '#libs/occ/instructions';
import { ListQuery } from '../../platform/http/listing.js';
import { anyOf, FileQuery, FindingView, flag, id, instant, isoDate } from '../../platform/http/schemas.js';
import { lateReason, StakeView } from '../lifecycle/instructions.schemas.js';
import { STATUSES } from '../lifecycle/status.js';

export const UPLOAD_STATUSES = ['taken', 'partly-taken', 'refused'] as const;

const format = z
  .enum(['json', 'table'])
  .default('json')
  .describe('`table` gives the uploaded CSV or xlsx back, with a result column.');

export const ReportQuery = z.strictObject({ format });
export type ReportQuery = z.output<typeof ReportQuery>;

export const UploadOptions = FileQuery.extend({
  partial: flag.describe('Queue the valid instructions even if others are not.'),
  force: flag.describe('Queue them again although the same bytes were taken before.'),
  type: z.enum(INSTRUCTION_TYPES).optional().describe('For the rows of a table that give none.'),
  businessDate: isoDate.optional().describe('For instructions that give none. By default, the current one.'),
  replaces: id.optional().describe('The upload whose cancelled instructions give up their references to this one.'),
  lateReason,
  format,
});
export type UploadOptions = z.output<typeof UploadOptions>;

export const UploadQuery = ListQuery.extend({ status: anyOf(UPLOAD_STATUSES).optional() });
export type UploadQuery = z.output<typeof UploadQuery>;

export const VerdictView = z
  .object({
    number: z.int().describe('Its position among the instructions of the file, from 1.'),
    line: z.int().optional(),
    sheet: z.string().optional(),
    row: z.int().optional(),
    outcome: z
      .enum(['queued', 'pending-approval', 'valid', 'invalid'])
      .describe('`valid`: it has no error, but was not queued.'),
    instructionId: z.string().optional(),
    status: z.enum(STATUSES).optional().describe('How its instruction stands now. `outcome` never changes.'),
    type: z.enum(INSTRUCTION_TYPES).optional(),
    reference: z.string().optional(),
    summary: z.string().optional().describe('In a dry run, what it would do.'),
    findings: z.array(FindingView),
    stake: StakeView.optional().describe('In a dry run, for an exercise or a declaration.'),
  })
  .meta({ id: 'Verdict' });
export type VerdictView = z.output<typeof VerdictView>;

export const Counts = z.object({
  total: z.int(),
  invalid: z.int(),
  withWarnings: z.int(),
  queued: z.int(),
  pendingApproval: z.int(),
});
export type Counts = z.output<typeof Counts>;

const findings = z.array(FindingView).describe("The file's own findings and its instructions', up to 1,000.");
const verdicts = z.array(VerdictView);

export const UploadView = z
  .object({
    id: z.string(),
    name: z.string(),
    sha256: z.string(),
    size: z.int(),
    status: z.enum(UPLOAD_STATUSES),
    members: z.array(z.string()),
    counts: Counts,
    uploadedBy: z.string(),
    uploadedAt: instant,
  })
  .meta({ id: 'Upload' });

export const UploadDetailView = UploadView.extend({
  statuses: z.record(z.enum(STATUSES), z.int()).describe('How its instructions stand now. `counts` never change.'),
  findings,
  verdicts,
}).meta({ id: 'UploadDetail' });

export const UploadReceiptView = UploadDetailView.extend({
  repeated: z.boolean().describe('The same bytes were taken before. This is that upload, and nothing was queued now.'),
}).meta({ id: 'UploadReceipt' });

export const UploadDryRunView = z
  .object({
    valid: z.boolean().describe('Whether an upload with the same options would queue anything.'),
    counts: Counts,
    findings,
    verdicts,
  })
  .meta({ id: 'UploadDryRun' });

export const UploadCancellationView = z
  .object({
    cancelled: z.int().describe('How many this request cancelled.'),
    alreadyCancelled: z.int(),
    left: z
      .array(
        z.object({
          id: z.string(),
          reference: z.string().nullable(),
          status: z.enum(STATUSES),
          batchId: z.string().nullable(),
        }),
      )
      .describe('Those that have left or, while `batched`, may have. They are as they were.'),
  })
  .meta({ id: 'UploadCancellation' });
export type UploadCancellationView = z.output<typeof UploadCancellationView>;
