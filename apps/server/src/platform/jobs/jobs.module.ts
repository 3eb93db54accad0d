import { BullModule } from '@nestjs/bullmq';
import { Global, Module } from '@nestjs/common';
import { type ConnectionOptions, createPostgresBackend, setDefaultBackendFactory } from 'bullmq';
import { Lease } from './lease.js';
import { QueuePool, QueuePoolModule } from './queue-pool.js';
import { SWEEPS, Sweeps } from './sweeps.service.js';

setDefaultBackendFactory(createPostgresBackend);

@Global()
@Module({
  imports: [
    BullModule.forRootAsync({
      imports: [QueuePoolModule],
      inject: [QueuePool],
      useFactory: ({ pool }: QueuePool) => ({
        // @nestjs/bullmq types only Redis connections.
        connection: pool as unknown as ConnectionOptions,
        defaultJobOptions: { removeOnComplete: true, removeOnFail: true },
      }),
    }),
    BullModule.registerQueue({ name: SWEEPS }),
  ],
  providers: [Sweeps, Lease],
  exports: [Sweeps, Lease],
})
export class JobsModule {}
