import { catalogue } from '#libs/base/findings';

export const findings = catalogue('DDS messages', {
  'dds-missing-field': 'A message from OCC lacks a field or block that its record needs. It is set aside.',
  'dds-unreadable-value':
    'A value from OCC cannot be read. As an error, the message is set aside; as a warning, the value is kept under `unknown`.',
  'dds-repeated-block': 'A message from OCC has two of a block that it must have one of. It is set aside.',
  'dds-own-instruction': 'A file handed in as DDS holds an instruction to OCC. It is kept, and is not sent.',
  'dds-unclassified': 'A message may be a damaged position, adjustment, security or price. It is kept as `other`.',
  'dds-kept-as-other':
    'A position, product, list of series or assignment does not read as one. It is kept as `other`, and not used.',
  'dds-invalid-cusip': 'A CUSIP has the wrong length or check digit. It is used as sent.',
  'dds-adjusted-twice': 'An adjustment gives different quantities after a corporate action and after a manual one.',
});
