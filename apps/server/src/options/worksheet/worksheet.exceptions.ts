import { exceptionKinds } from '../../platform/exceptions/exception-kind.js';

const FIND = 'The worksheet is at `GET /v1/expiries/{date}/positions`, and `concern=';

export const kinds = exceptionKinds({
  'expiry-outcome-changed': {
    urgency: 'critical',
    meaning:
      'A price, a position or an answer from OCC has changed what will be exercised of a position that was decided.',
    runbook: `${FIND}changed\` lists these. Decide each again, even if as before, and queue any declaration that it then needs.`,
  },
  'expiry-not-as-wanted': {
    urgency: 'high',
    meaning: 'What OCC will exercise of an expiring position is not what is wanted, or cannot be known.',
    runbook:
      `${FIND}needsDeclaration\` lists those that \`POST /v1/expiries/{date}/declarations\` puts right. ` +
      'One in `conflict` has a declaration already, or fewer contracts than are wanted. Cancel that declaration if it has not left. ' +
      'If it has, ask OCC what a second would do before you submit one by hand.',
  },
  'expiry-undecided': {
    urgency: 'critical',
    meaning:
      'Declarations are nearly due, and a position that is near the money, or has no price of the day, is undecided.',
    runbook: `${FIND}undecidedAtRisk\` lists these. Ask the holder, and decide. Left alone, it ends as OCC's own close has it.`,
  },
  'expiry-unsettled': {
    urgency: 'critical',
    meaning: 'Declarations are nearly due, and a position that is decided is not yet sure to end as wanted.',
    runbook:
      'Queue the declarations that are still needed, and see that OCC accepts them. Where the outcome hangs on an estimate, ' +
      '`POST /v1/expiries/{date}/declarations` with `secure` declares it so that it holds at any close.',
  },
  'expiry-positions-old': {
    urgency: 'critical',
    meaning:
      "Declarations are nearly due, and the worksheet rests on the firm's table of an earlier day, or on a report older than OCC's last should be.",
    runbook: "Hand in the day's positions at `POST /v1/positions/files`. Decisions are kept.",
  },
  'expiry-prices-early': {
    urgency: 'critical',
    meaning:
      'Declarations are nearly due, and the worksheet rests on prices that were handed in before the market closed.',
    runbook: `${FIND}onIntradayPrice\` lists these. Hand in the closes at \`POST /v1/prices/files\`, even if they are the same.`,
  },
  'expiry-transfer-uncounted': {
    urgency: 'high',
    meaning:
      'A live transfer or adjustment opens an expiring position, or changes one in its contra account. The worksheet counts neither.',
    runbook:
      "Hand in the day's positions with those contracts in the account that gets them, and leave them in the one that the instruction closes. Then dismiss this.",
  },
  'expiry-unreported': {
    urgency: 'high',
    meaning: "It is the morning after an expiry, and none of OCC's exercises or assignments has come.",
    runbook:
      'See that the pull works, and that the firm takes these reports from DDS. Until they come, check the outcome at OCC by hand.',
  },
  'expiry-differs': {
    urgency: 'critical',
    meaning: "OCC's exercises or assignments at an expiry differ from the worksheet.",
    runbook:
      `${FIND}differences\` lists these. The firm has shares or cash that it did not expect, or lacks them: tell the desk before the open. ` +
      "If one of OCC's reports is still to come, this ends when it does. Otherwise dismiss it with what was done.",
  },
});
