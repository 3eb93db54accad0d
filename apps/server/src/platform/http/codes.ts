import { catalogue } from '#libs/base/findings';

export const findings = catalogue('Requests', {
  'bad-request': 'A parameter, header or body field is missing, unknown or of the wrong form.',
});
