import { userInfo } from 'node:os';
import type { z } from 'zod';
import type { Node } from '#server/service';
import { EXIT, UsageError } from './exit.js';
import { type ServiceOptions, withService } from './service-command.js';

export interface AdminOptions extends ServiceOptions {
  json?: boolean;
}

export const commaList = (text: string): string[] => text.split(',').map((item) => item.trim());

/** Holds a command's arguments to the schema of the route that does the same. */
export function checked<Schema extends z.ZodType>(schema: Schema, given: unknown): z.output<Schema> {
  const result = schema.safeParse(given);
  if (result.success) return result.data;
  throw new UsageError(result.error.issues.map(({ path, message }) => `${String(path[0])}: ${message}.`).join(' '));
}

/** Runs `work` under the name of whoever gave the command, and prints a refusal without a stack. */
export function administer(options: ServiceOptions, work: (app: Node['app'], actor: string) => Promise<void>) {
  return withService(options, async (app) => {
    const { Problem } = await import('#server/platform/http/problem');
    await work(app, `command:${userName()}`).catch((error: unknown) => {
      if (!(error instanceof Problem)) throw error;
      console.error(`clearpost: ${error.message}`);
      process.exitCode = EXIT.errorsFound;
    });
  });
}

function userName(): string {
  try {
    return userInfo().username;
  } catch {
    // A container may run under an id that has no name.
    return String(process.getuid?.());
  }
}
