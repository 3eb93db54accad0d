// The shapes of DDS records. `#libs/occ/dds` takes only types from here, so reading a file never loads zod.
import { z } from 'zod';
import { allocationReport, positionMaintenanceReport, tradeCaptureReport } from './acknowledgements.js';
import { assignment, position, product, seriesList } from './options.js';
import { businessDate, reportId, xmlElement } from './parts.js';
import {
  eligibleSecurity,
  endOfDay,
  securityPrice,
  stockLoanAdjustment,
  stockLoanPosition,
  stockLoanTrade,
} from './stock-loan.js';

const other = z.object({
  type: z.literal('other'),
  businessDate: businessDate.optional(),
  reportId: reportId.optional(),
  element: xmlElement,
});

export const ddsSchemas = {
  'stock-loan-trade': stockLoanTrade,
  'stock-loan-position': stockLoanPosition,
  'stock-loan-adjustment': stockLoanAdjustment,
  'eligible-security': eligibleSecurity,
  'security-price': securityPrice,
  'end-of-day': endOfDay,
  'position-maintenance-report': positionMaintenanceReport,
  'trade-capture-report': tradeCaptureReport,
  'allocation-report': allocationReport,
  position,
  product,
  'series-list': seriesList,
  assignment,
  other,
};

export const ddsRecordSchema = z.union(Object.values(ddsSchemas));

export type DdsRecord = z.infer<typeof ddsRecordSchema>;
