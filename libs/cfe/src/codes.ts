import { catalogue } from '#libs/base/findings';

export const findings = catalogue('Exchange fills', {
  'fills-format': 'The file is neither a FIX log nor a BOE capture.',
  'fix-framing': 'A FIX message is cut short, too long, or lacks its start or its checksum. It is set aside.',
  'fix-length': 'A FIX message is not as long as its BodyLength (9) says. It is set aside.',
  'fix-checksum': 'A FIX message does not add up to its CheckSum (10). It is set aside.',
  'fix-field': 'A FIX execution report lacks a field, or has a value that the exchange never sends. It is set aside.',
  'fix-passed-over': 'A message or line has a traded quantity, but is no fill, restatement, bust or correction.',
  'no-fills': 'The log or capture holds no report of a fill.',
  'boe-framing': 'Bytes of a BOE capture are no whole message. Reading goes on at the next one.',
  'boe-field': 'A BOE message is too short, or has a value that the exchange never sends. It is set aside.',
  'boe-unknown-type': 'A BOE message type is not in the specification. It is passed over, with one warning a type.',
  'boe-order-missing': 'The capture lacks the order or quote of an execution, so the fill has no account.',
  'fill-conflict': 'Reports of one fill disagree. It cannot be allocated.',
  'fill-execution-missing': 'A bust or correction has come for a fill whose execution has not.',
  'fill-symbol-unknown': 'Neither the fills seen nor the symbol table say which contract a fill is in.',
  'fill-price-unknown': 'A fill was corrected after its restatement, and its clearing price has not been given again.',
  'fill-spread-busted': 'A spread was busted, but no bust has come for this leg of it.',
  'fill-not-ready': 'A fill chosen for allocation is pending, busted, unresolved or the parent of a spread.',
  'fill-has-cmta': 'A fill chosen for allocation already names a firm to clear it.',
  'fills-mixed': 'The fills chosen for one allocation differ in contract, side or trade date, or one is chosen twice.',
  'fills-quantity': 'The receivers ask for more than the fills have free, or for no whole number of contracts.',
});
