import { createParamDecorator, type ExecutionContext } from '@nestjs/common';
import { ApiHeader } from '@nestjs/swagger';
import type { FastifyRequest } from 'fastify';
import { Problem } from './problem.js';

/** Marks a route whose handler takes an `@IdempotencyKey()`. */
export const TakesIdempotencyKey = () =>
  ApiHeader({
    name: 'Idempotency-Key',
    required: false,
    description: 'The same key again gives the first answer; with another body, 409.',
  });

export const IdempotencyKey = createParamDecorator((_: unknown, context: ExecutionContext) => {
  const key = context.switchToHttp().getRequest<FastifyRequest>().headers['idempotency-key'];
  // An empty key is a script's unset variable: taking it as none would let the retry through.
  if (key === '' || (key && key.length > 255)) throw new Problem(400, 'An Idempotency-Key has 1 to 255 characters.');
  return key;
});
