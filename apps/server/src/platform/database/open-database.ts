import type { DatabaseSettings } from './database.settings.js';
import { EmbeddedDatabase } from './embedded/embedded-database.js';

export interface OpenDatabase<Settings> {
  /** The same settings, with `databaseUrl` filled in. */
  settings: Settings;
  close(): Promise<void>;
}

export async function openDatabase<Settings extends DatabaseSettings>(
  settings: Settings,
): Promise<OpenDatabase<Settings>> {
  if (settings.databaseUrl) return { settings, close: () => Promise.resolve() };
  const embedded = await EmbeddedDatabase.open(settings.dataDir);
  return { settings: { ...settings, databaseUrl: embedded.url }, close: () => embedded.close() };
}
