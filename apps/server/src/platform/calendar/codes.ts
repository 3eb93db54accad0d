import { catalogue } from '#libs/base/findings';

export const findings = catalogue('Business dates and cut-offs', {
  'past-date': 'The business date has passed.',
  'later-date': 'The business date is still to come, so the instruction waits for it.',
  'after-cut-off': 'The cut-off for this type has passed. An error, unless a `lateReason` forces it.',
  'after-contrary-notice-time':
    'It is past 18:30 in Chicago, when the exchanges stop taking contrary exercise notices.',
});
