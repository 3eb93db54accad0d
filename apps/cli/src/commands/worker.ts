import type { Command } from 'commander';
import { keepHeapSmall } from '../heap.js';
import { serviceCommand, type ServiceOptions, stopSignal, withSettings } from '../service-command.js';

export function worker(program: Command): void {
  serviceCommand(program, 'worker')
    .description('run the jobs, without HTTP')
    .action((options: ServiceOptions) =>
      withSettings(options, async (settings) => {
        const stopRequested = stopSignal();
        keepHeapSmall();
        const { startNode } = await import('#server/service');
        const node = await startNode(settings, { jobs: true });
        console.log('Clearpost is running jobs.');
        await stopRequested;
        await node.stop();
      }),
    );
}
