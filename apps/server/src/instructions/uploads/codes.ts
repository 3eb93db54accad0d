import { catalogue } from '#libs/base/findings';

export const findings = catalogue('Uploads', {
  'too-many-instructions': 'The file holds more instructions than one upload may.',
  'repeated-upload': 'These very bytes were taken before, so nothing is queued again.',
});
