import type { Command } from 'commander';
import type { Node } from '#server/service';
import type { Settings } from '#server/settings';
import { EXIT } from './exit.js';

export interface ServiceOptions {
  config?: string;
}

/** A command that reads the service's settings. */
export const serviceCommand = (parent: Command, name: string): Command =>
  parent.command(name).option('--config <file>', 'a JSON file of settings; CLEARPOST_* variables win over it');

export async function withSettings(
  { config }: ServiceOptions,
  work: (settings: Settings) => Promise<void>,
): Promise<void> {
  const { loadSettings } = await import('#server/settings');
  const { complaintOf } = await import('#server/complaint');
  try {
    await work(loadSettings(process.env, config));
  } catch (error) {
    const complaint = complaintOf(error);
    if (!complaint) throw error;
    console.error(`clearpost: ${complaint}`);
    process.exitCode = EXIT.errorsFound;
  }
}

/** Runs `work` with settings whose `databaseUrl` answers, be the database embedded or not. Nothing is migrated. */
export function withDatabase(options: ServiceOptions, work: (settings: Settings) => Promise<void>): Promise<void> {
  return withSettings(options, async (settings) => {
    const { openDatabase } = await import('#server/platform/database/open-database');
    const database = await openDatabase(settings);
    await work(database.settings).finally(() => database.close());
  });
}

/** Runs `work` with the service's own parts, beside a running server or without one. */
export function withService(options: ServiceOptions, work: (app: Node['app']) => Promise<void>): Promise<void> {
  return withSettings(options, async (settings) => {
    const { startNode } = await import('#server/service');
    const node = await startNode(settings, { jobs: false });
    await work(node.app).finally(() => node.stop());
  });
}

/** Call before starting, so that a signal during the start is not lost. Repeats are ignored: npm forwards a second Ctrl-C. */
export function stopSignal(): Promise<void> {
  return new Promise((resolve) => {
    for (const signal of ['SIGINT', 'SIGTERM', 'SIGHUP']) process.on(signal, () => resolve());
  });
}
