import { STATUS_CODES } from 'node:http';
import { type ArgumentsHost, Catch, type ExceptionFilter, HttpException } from '@nestjs/common';
import type { FastifyReply } from 'fastify';
import { InputError } from '#libs/base/findings';
import { READ_ONLY } from '../database/connection/unusable.js';
import { isDatabaseAway, isDiskFull } from '../database/failures.js';
import { errorCode } from '../database/sql.js';
import { log } from '../process/log.js';
import { invalid, Problem } from './problem.js';

const UNSTORABLE_TEXT = /^(22021|22P05)$/;

function toProblem(error: unknown, requestId: string): Problem {
  if (error instanceof Problem) return error;
  if (error instanceof InputError) return invalid(error.findings);
  const { message = '', statusCode = 500 } = (error ?? {}) as { message?: string; statusCode?: number };
  const status = error instanceof HttpException ? error.getStatus() : statusCode;
  if (status >= 400 && status < 500) return new Problem(status, message);
  if (UNSTORABLE_TEXT.test(errorCode(error)))
    return new Problem(400, 'The request holds a NUL character, which cannot be stored.');

  log.error({ err: error, requestId }, 'A request failed');
  if (isDiskFull(error))
    return new Problem(
      507,
      'The disk is full. Free some space, then repeat the request, with the same Idempotency-Key.',
    );
  if (errorCode(error) === READ_ONLY)
    return new Problem(503, 'The database is read-only just now. Repeat the request, with the same Idempotency-Key.');
  if (isDatabaseAway(error)) {
    return new Problem(
      503,
      'The database did not answer, so the outcome is unknown. Repeat the request, with the same Idempotency-Key.',
    );
  }
  return new Problem(500, `An unexpected error. The log has it under request ${requestId}.`);
}

export function sendProblem(error: unknown, reply: FastifyReply): void {
  const { status, message: detail, findings, extensions } = toProblem(error, reply.request.id);
  if (status === 401) reply.header('www-authenticate', 'Bearer');
  if (status === 503) reply.header('retry-after', '1');
  void reply
    .code(status)
    .removeHeader('content-disposition')
    .type('application/problem+json')
    .send({ ...extensions, type: 'about:blank', title: STATUS_CODES[status], status, detail, findings });
}

@Catch()
export class ProblemFilter implements ExceptionFilter {
  catch(error: unknown, host: ArgumentsHost): void {
    sendProblem(error, host.switchToHttp().getResponse());
  }
}
