import { catalogue } from '#libs/base/findings';

export const findings = catalogue('XML and the FIXML envelope', {
  'not-fixml': 'The file is a web page, a spreadsheet or XML of some other kind. Nothing in it is used.',
  'malformed-xml': 'The file is not well-formed XML. Nothing in it is used.',
  'truncated-xml': 'The file is empty, or ends before its XML does. Nothing in it is used.',
  'doctype-refused': 'The file has a DOCTYPE, which FIXML never needs and which is never processed.',
  'stray-text': 'There is text between the messages, often what is left of a damaged one.',
  'message-too-long': 'One message, tag or comment is longer than the limit.',
  'nesting-too-deep': 'Elements are nested deeper than the limit.',
  'batch-count-mismatch': "A Batch's `TotMsg` is not the number of messages in it.",
});
