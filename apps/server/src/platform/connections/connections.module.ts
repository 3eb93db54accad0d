import { Global, Module } from '@nestjs/common';
import { ConnectionsController } from './connections.controller.js';
import { Connections } from './connections.service.js';
import { Logins } from './logins.service.js';
import { Pgp } from './pgp.service.js';

@Global()
@Module({ controllers: [ConnectionsController], providers: [Connections, Logins, Pgp], exports: [Connections, Pgp] })
export class ConnectionsModule {}
