import { relative } from 'node:path';
import { fileURLToPath } from 'node:url';
import type { Command } from 'commander';
import type { Server } from '#server/service';
import { keepHeapSmall } from '../heap.js';
import { serviceCommand, type ServiceOptions, stopSignal, withSettings } from '../service-command.js';

export function serve(program: Command): void {
  serviceCommand(program, 'serve')
    .description('run the service: API, console and jobs')
    .action((options: ServiceOptions) =>
      withSettings(options, async (settings) => {
        const stopRequested = stopSignal();
        keepHeapSmall();
        const { startServer } = await import('#server/service');
        const server = await startServer(settings);
        console.log(welcome(server, Boolean(settings.adminKey)));
        await stopRequested;
        await server.stop();
      }),
    );
}

function welcome({ url, firstKey }: Server, keyIsSet: boolean): string {
  const example = relative('', fileURLToPath(new URL('../../../../../examples/exercise.json', import.meta.url)));
  const keyLine = firstKey
    ? `${firstKey}  (shown only this once)`
    : keyIsSet
      ? 'as set in CLEARPOST_ADMIN_KEY'
      : 'as shown at the first start; `clearpost keys create` makes another';
  const key = firstKey ?? '$CLEARPOST_ADMIN_KEY';
  return [
    `Clearpost is listening on ${url}`,
    `  API reference: ${url}/docs`,
    `  Admin key:     ${keyLine}`,
    'Check an instruction without sending it:',
    `  curl -H "Authorization: Bearer ${key}" --data-binary @${example} ${url}/v1/instructions/dry-run`,
  ].join('\n');
}
