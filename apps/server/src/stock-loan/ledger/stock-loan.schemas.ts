import { z } from 'zod';
import { dtccNumber } from '#libs/occ/reconcile';
import { memberNumber } from '../../platform/http/schemas.js';

export const AccountView = z
  .object({ member: z.string(), type: z.string(), subAccount: z.string().optional() })
  .meta({ id: 'StockLoanAccount' });

export const counterpartyNumber = z
  .string()
  .regex(/^\d{1,8}$/, "Expected the other firm's DTCC number")
  .overwrite(dtccNumber);

export const soleMember = memberNumber.optional().describe('Needed where there is more than one.');
