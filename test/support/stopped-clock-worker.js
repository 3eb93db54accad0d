// A worker whose business clock stands still. Arguments: its settings as JSON, and the moment.
import process from 'node:process';
import { startNode } from '#server/service';
import { settingsSchema } from '#server/settings';

const [settings, moment] = process.argv.slice(2);
const node = await startNode(
  settingsSchema.parse(JSON.parse(settings)),
  { jobs: true },
  { now: () => new Date(moment) },
);
process.on('SIGTERM', () => void node.stop());
process.stdout.write('ready\n');
