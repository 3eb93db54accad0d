import { catalogue } from '#libs/base/findings';

export const findings = catalogue('Instructions in tables', {
  'type-differs': "A row's type is not the one given for the whole file.",
  'not-an-osi-symbol':
    "The `instrument` column holds neither an OSI symbol nor a broker's, or an option's symbol has two readings.",
  'instrument-differs': "A row's OSI symbol and its separate instrument columns disagree.",
  'already-queued': "The row's result column shows that an earlier upload queued it.",
  'left-out-before': "The row's result column shows that it was hidden or struck out in an earlier upload.",
  'no-rows': 'The table has headings and nothing under them.',
});
