import { existsSync } from 'node:fs';
import { join } from 'node:path';
import { fileURLToPath } from 'node:url';
import type { Connections, Direction } from '../../platform/connections/connections.service.js';
import type { ConnectionsSettings } from '../../platform/connections/connections.settings.js';
import { mayWriteIn } from './check-disk.js';
import { error, ok, type Result, those, warning } from './result.js';

const UNSET = {
  outbound: 'Batches go to a folder in the data folder, and not to OCC.',
  inbound: 'Files are pulled from a folder in the data folder, and not from OCC.',
};

export async function checkConnection(
  direction: Direction,
  settings: ConnectionsSettings,
  connections: Connections,
): Promise<Result[]> {
  const url = settings[direction];
  const unset = !url && warning(UNSET[direction], `Set ${direction} to the sftp: URL that OCC gave you.`);
  // The first start makes it.
  if (!url && !existsSync(join(settings.dataDir, direction))) return those(unset);

  const probe = await connections.probe(direction);
  if (!probe.ok) return [error(probe.detail, probe.advice ?? `Check ${direction} and the sftp settings.`)];
  const location = connections.location(direction);
  const isOutbound = direction === 'outbound';
  return those(
    probe.advice ? warning(probe.detail, probe.advice) : ok(probe.detail),
    unset,
    isOutbound &&
      location.startsWith('file:') &&
      !mayWriteIn(fileURLToPath(location)) &&
      error('This account may not write in the folder.', 'Give it that right, or mount the share for writing.'),
    isOutbound &&
      location === connections.location('inbound') &&
      warning('It is also the inbound folder, so batches would be pulled back.', 'Give each direction its own folder.'),
  );
}
