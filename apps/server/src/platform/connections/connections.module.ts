import { Global, Module } from '@nestjs/common';
import { Connections } from './connections.service.js';

@Global()
@Module({ providers: [Connections], exports: [Connections] })
export class ConnectionsModule {}
