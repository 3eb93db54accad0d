import { Module } from '@nestjs/common';
import { AuditModule } from '../audit/audit.module.js';
import { EventsController } from './events.controller.js';
import { Feed } from './feed.service.js';

@Module({ imports: [AuditModule], controllers: [EventsController], providers: [Feed], exports: [Feed] })
export class EventsModule {}
