import { z } from 'zod';
import { type Concern, CONCERN_NAMES, LINE_STATES } from '#libs/occ/expiry';
import { CanonicalInstruction, lateReason, StakeView } from '../../instructions/lifecycle/instructions.schemas.js';
import { ListQuery } from '../../platform/http/listing.js';
import { anyOf, FindingView, id, instant, memberNumber, text } from '../../platform/http/schemas.js';
import {
  bookSource,
  ClearingAccountView,
  declarationType,
  LiveDeclarationsView,
  SeriesNameView,
} from '../positions/positions.schemas.js';

const contracts = z.int().min(0).max(9_999_999);
const wish = z.union([contracts, z.enum(['all', 'none'])], 'Expected a number of contracts, all or none');
const dollars = z.string().nullable();

export const LineView = z
  .object({
    id: z.string(),
    account: ClearingAccountView,
    instrument: SeriesNameView,
    long: z.int(),
    available: z.int().describe("`long`, less the day's live exercise notices and closing transfers."),
    awaited: z.array(z.string()).describe('Those of them that OCC has yet to accept, by id.'),
    close: z.string().nullable(),
    closeSource: z.enum(['occ', 'table']).nullable().describe("Any but OCC's is an estimate."),
    closeDate: z.string().nullable(),
    inTheMoneyBy: z.string().nullable().describe('Negative when out of the money.'),
    unknown: z.string().nullable().describe('Why `inTheMoneyBy` is not known.'),
    nearTheMoney: z.boolean(),
    automatic: z.int().nullable().describe('What OCC exercises if it is told nothing.'),
    declarations: LiveDeclarationsView,
    willExercise: z.int().nullable().describe('With those declarations. Null where it cannot be known.'),
    wanted: z.int().nullable().describe('Null until someone decides.'),
    state: z.enum(LINE_STATES),
    needs: z
      .object({ type: declarationType, quantity: z.int() })
      .nullable()
      .describe('The declaration that would be queued for it.'),
    uncertain: z.boolean().describe("OCC's own close for the day may yet change `willExercise`."),
    change: z.string().nullable().describe('What has changed its outcome since it was decided.'),
    valueGivenUp: dollars,
    lossTaken: dollars,
    decision: wish.nullable().describe('As it was given. `all` follows the position.'),
    decidedBy: z.string().nullable(),
    decidedAt: instant.nullable(),
    version: z.int().describe('How often it has been decided.'),
    short: z.int(),
    likelyAssigned: z.int().nullable().describe('All of `short` if it is in the money, else none.'),
    exercised: z.int().nullable().describe("By OCC's report, with the day's exercise notices."),
    assigned: z.int().nullable(),
    difference: z.string().nullable().describe("How OCC's reports differ from the worksheet."),
  })
  .meta({ id: 'ExpiringPosition' });

const ofMember = { member: memberNumber.optional() };

export const MemberQuery = z.strictObject(ofMember);
export type MemberQuery = z.output<typeof MemberQuery>;

export const MemberListQuery = ListQuery.extend(ofMember);
export type MemberListQuery = z.output<typeof MemberListQuery>;

export const LineQuery = MemberListQuery.extend({
  symbol: text(6).toUpperCase().optional(),
  concern: anyOf(CONCERN_NAMES).prefault('positions'),
});
export type LineQuery = z.output<typeof LineQuery>;

export const RecordQuery = MemberQuery.extend({ format: z.enum(['csv', 'xlsx']).default('csv') });
export type RecordQuery = z.output<typeof RecordQuery>;

export const VERDICTS = ['no-positions', 'not-as-wanted', 'open', 'as-wanted'] as const;

export const ExpiryView = z
  .object({
    date: z.string(),
    verdict: z
      .enum(VERDICTS)
      .describe(
        'Whether every position is going to end as wanted. `open`: none is known not to, but some are undecided or not yet sure.',
      ),
    gaps: z
      .array(z.string())
      .describe(
        'What the worksheet cannot see, in words. Each keeps the verdict `open` until it is closed, or its exception is dismissed.',
      ),
    withoutPositions: z
      .array(z.string())
      .describe(
        "Those of the firm's `members` whose positions are not known at all. The verdict says nothing of them.",
      ),
    dueAt: instant.describe("When declarations are due: their cut-off, or else the exchanges' 18:30 in Chicago."),
    secondsLeft: z.int(),
    totals: z
      .object({
        ...(Object.fromEntries(CONCERN_NAMES.map((name) => [name, z.int()])) as Record<Concern, z.ZodInt>),
        valueGivenUp: z.string(),
        lossTaken: z.string(),
      })
      .describe('Each count is also a `concern` of the list of positions.'),
    members: z.array(
      z.object({
        member: z.string(),
        source: bookSource.nullable(),
        positionsDate: z.string().nullable(),
        reported: z.boolean().describe("OCC's exercises or assignments have come."),
      }),
    ),
  })
  .meta({ id: 'Expiry' });
export type ExpiryView = z.output<typeof ExpiryView>;

export const ExpiryDateView = z.object({ date: z.string() });

export const MovementView = z
  .object({
    underlying: z.string(),
    shares: z.string().describe('Received through exercises, or, if negative, delivered.'),
    cash: z.string(),
    sharesIfAssigned: z.string().describe('Further, if every short position that is in the money is assigned.'),
    cashIfAssigned: z.string(),
    notCounted: z.int().describe('Positions whose outcome or deliverable is not known.'),
  })
  .meta({ id: 'ExpiryMovement' });

export const DecisionsBody = z
  .strictObject({
    decisions: z
      .array(
        z.strictObject({
          id,
          wanted: wish.nullable().describe('Null takes the decision back.'),
          version: z.int().optional().describe('The one that you saw. If someone has decided since, it is a 409.'),
        }),
      )
      .max(20_000)
      .default([]),
    acceptAutomatic: z
      .boolean()
      .default(false)
      .describe(
        "Also decide as OCC would each undecided position that has no declaration, and is far from the money on the day's close.",
      ),
    ...ofMember,
  })
  .refine(
    ({ decisions, acceptAutomatic }) => decisions.length || acceptAutomatic,
    'Expected decisions, or acceptAutomatic',
  );
export type DecisionsBody = z.output<typeof DecisionsBody>;

export const DecidedView = z
  .object({
    count: z.int(),
    blank: z.int().describe('Rows of a file that decide nothing.'),
    findings: z.array(FindingView),
    expiry: ExpiryView,
  })
  .meta({ id: 'ExpiryDecisions' });

export const DeclarationsBody = z.strictObject({
  ids: z.array(id).min(1).max(20_000).optional().describe('Only for these positions.'),
  expected: z
    .array(z.strictObject({ id, type: declarationType, quantity: contracts }))
    .min(1)
    .max(20_000)
    .optional()
    .describe(
      'In place of `ids`: the declarations that a dry run showed. If one of those positions now needs another, it is a 409.',
    ),
  secure: z
    .boolean()
    .default(false)
    .describe("Where the close is in doubt, declare so that the decision holds whatever OCC's own turns out to be."),
  lateReason,
  ...ofMember,
});
export type DeclarationsBody = z.output<typeof DeclarationsBody>;

export const DeclarationsView = z
  .object({
    count: z.int().describe('Queued or waiting for approval; in a dry run, those that would be.'),
    pendingApproval: z.int(),
    refused: z.int(),
    conflicts: z.int().describe('Positions that no new declaration can make end as wanted.'),
    valueGivenUp: z.string(),
    lossTaken: z.string(),
    items: z.array(
      z.object({
        id: z.string().describe('Of the position.'),
        instructionId: z.string().nullable(),
        outcome: z.enum(['queued', 'pending-approval', 'refused']),
        instruction: CanonicalInstruction,
        summary: z.string(),
        stake: StakeView.nullable(),
        findings: z.array(FindingView),
      }),
    ),
  })
  .meta({ id: 'ExpiryDeclarations' });
export type DeclarationsView = z.output<typeof DeclarationsView>;
