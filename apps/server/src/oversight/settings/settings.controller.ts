import { Controller, Get, Inject } from '@nestjs/common';
import { z } from 'zod';
import { Route } from '../../platform/http/route.js';

export const REDACTED_SETTINGS = Symbol('Redacted settings');

const SettingsView = z.record(z.string(), z.unknown()).describe('Shaped like the config file.');

@Controller('v1/settings')
export class SettingsController {
  constructor(@Inject(REDACTED_SETTINGS) private readonly settings: unknown) {}

  @Get()
  @Route({ summary: "This node's settings, without secrets", role: 'admin', firmWide: true, returns: SettingsView })
  get() {
    return this.settings;
  }
}
