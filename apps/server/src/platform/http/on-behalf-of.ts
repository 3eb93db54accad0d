import { ApiHeader } from '@nestjs/swagger';

/** Marks a route that submits or approves, where it matters for whom a program acts. The guard reads the header. */
export const TakesOnBehalfOf = () =>
  ApiHeader({
    name: 'On-Behalf-Of',
    required: false,
    description: 'The person that a program acts for, by the name that they sign in with. No one approves their own.',
  });
