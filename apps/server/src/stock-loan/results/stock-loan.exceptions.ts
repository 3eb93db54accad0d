import { exceptionKinds } from '../../platform/exceptions/exception-kind.js';

export const kinds = exceptionKinds({
  'stock-loan-breaks': {
    urgency: 'high',
    mustBeSettled: true,
    meaning: "A member's stock-loan day has open breaks.",
    runbook:
      'List them at `GET /v1/stock-loan/breaks?member=…&businessDate=…&status=open`. Each says what to check, and ' +
      '`GET /v1/stock-loan/roll-forward` shows the messages behind a position. A late or corrected file, or new books, clears what it mends. ' +
      'Explain the rest with `POST /v1/stock-loan/breaks/:id/explain`. This is resolved when none is open.',
  },
  'stock-loan-gap': {
    urgency: 'high',
    meaning: "A member's positions, trades or adjustments have not arrived for a day, so it cannot be proved.",
    runbook:
      'Look for a failing pull or a quarantined file first, then ask OCC to send the report again. It is resolved when the report is stored. ' +
      'If OCC was closed, add the day to `CLEARPOST_CALENDAR_CLOSED_DAYS`. If the member had nothing to report, dismiss it.',
  },
});
