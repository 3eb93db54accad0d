import { catalogue } from '#libs/base/findings';

export const findings = catalogue('Allocating fills', {
  'fill-member': "The executing member is not known from the settings and is not given, or is not the fills' own.",
  'too-many-allocations': 'One request would make more allocations than are taken at once.',
  'fill-over-allocated': 'An allocation names a fill that has fewer contracts free.',
  'fill-busted': 'An allocation names a fill that the exchange has busted.',
  'fill-differs':
    'An allocation names a fill that is not ready, or that clears at another price or in another contract.',
});
