import type { LoggerService } from '@nestjs/common';
import { destination, pino, stdTimeFunctions } from 'pino';

/** Only these fields: a driver's error also carries its query's parameters, which may be secret. */
function describeError(error: unknown) {
  if (!(error instanceof Error)) return { message: String(error) };
  return { type: error.name, message: error.message, code: (error as { code?: unknown }).code, stack: error.stack };
}

/** JSON lines on standard error. Standard output is kept for what a person must read, such as the first key. */
export const log = pino(
  {
    timestamp: stdTimeFunctions.isoTime,
    formatters: { level: (level) => ({ level }) },
    serializers: { err: describeError },
  },
  // A log that cannot be written, on a full disk say, must not stop the service.
  destination({ fd: 2, sync: true, maxLength: 2 ** 22 }).on('error', () => {}),
);

export const nestLogger: LoggerService = {
  log: (message: unknown) => log.trace(String(message)),
  warn: (message: unknown) => log.warn(String(message)),
  error: (message: unknown) => log.error({ err: message }, 'Framework error'),
};
