import { catalogue } from '#libs/base/findings';

export const findings = catalogue('Stock-loan balancing', {
  'books-invalid-field': "A field in the firm's books has a value that no position can have.",
  'books-doubtful-cusip': "A CUSIP in the firm's books has the wrong check digit.",
  'books-without-values': "The firm's books give no value for some or all lines, so only their shares are compared.",
  'books-of-others': "Lines of the firm's books are for other members, and are passed over.",
  'books-not-compared': "The firm's books have no line for the member, or are for a day whose positions are not in.",
  'books-too-long': "The firm's books have more than a million lines.",
  'conflicting-versions': 'Two files hold different versions of a message, and nothing says which is the correction.',
  'message-corrected': 'A message was replaced by a later one in its file, or by one in a file named as corrected.',
  'member-not-found': 'The files hold no stock-loan trade or position of the member.',
  'not-stock-loan': 'A file holds messages that are not about stock loan. They are passed over.',
});
