import { Global, Module } from '@nestjs/common';
import { BusinessDays } from './business-days.service.js';
import { CalendarController } from './calendar.controller.js';

@Global()
@Module({ controllers: [CalendarController], providers: [BusinessDays], exports: [BusinessDays] })
export class CalendarModule {}
