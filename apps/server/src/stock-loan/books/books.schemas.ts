import { z } from 'zod';
import { ListQuery } from '../../platform/http/listing.js';
import { anyOf, FileQuery, FindingView, instant, isoDate, memberNumber } from '../../platform/http/schemas.js';
import { BOOKS_STATUSES } from './books.entity.js';

export const BooksView = z
  .object({
    id: z.string(),
    name: z.string(),
    sha256: z.string(),
    size: z.int(),
    status: z.enum(BOOKS_STATUSES).describe('`replaced` once later books cover each of its members and dates.'),
    members: z.array(z.string()),
    businessDates: z.array(z.string()),
    lines: z.int(),
    uploadedBy: z.string(),
    uploadedAt: instant,
  })
  .meta({ id: 'StockLoanBooks' });

export const BooksDetailView = BooksView.extend({ findings: z.array(FindingView) }).meta({
  id: 'StockLoanBooksDetail',
});

export const BooksOptions = FileQuery.extend({
  businessDate: isoDate.optional().describe('For lines that give none.'),
  member: memberNumber.optional().describe('For lines that give none. Needed where there is not just one.'),
});
export type BooksOptions = z.output<typeof BooksOptions>;

export const BooksQuery = ListQuery.extend({
  status: anyOf(BOOKS_STATUSES).optional(),
  businessDate: isoDate.optional(),
  member: memberNumber.optional(),
});
export type BooksQuery = z.output<typeof BooksQuery>;
