import { catalogue } from '#libs/base/findings';

export const findings = catalogue('Stock-loan books in the service', {
  'books-empty': 'The books have no line.',
  'books-without-date': 'A line of the books has no business date, and the request gives none.',
  'books-without-member': 'A line of the books has no member, the request gives none, and there is not just one.',
  'books-of-other-member': 'The books are kept, but their member is not among those set to be balanced.',
  'books-waiting': "The books are kept, but OCC's positions for their member and date are not in yet.",
});
