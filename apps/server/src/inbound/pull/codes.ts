import { catalogue } from '#libs/base/findings';

export const findings = catalogue('Pulled files', {
  'partial-download':
    'A download broke off, or did not match the listing, and the far side would not give the file again. Nothing in it is used.',
});
