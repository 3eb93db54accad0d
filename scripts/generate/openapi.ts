import { NestFactory } from '@nestjs/core';
import { FastifyAdapter } from '@nestjs/platform-fastify';
import { AppModule } from '#server/app.module';
import { Clock } from '#server/platform/calendar/clock';
import { openApiDocument } from '#server/platform/http/openapi';
import { loadSettings } from '#server/settings';

export async function openApi(): Promise<Record<string, string>> {
  // A preview makes no provider, so it needs no database.
  const options = { preview: true, logger: false, abortOnError: false } as const;
  const app = await NestFactory.create(AppModule.of(loadSettings({}), new Clock()), new FastifyAdapter(), options);
  return { 'schemas/openapi.json': `${JSON.stringify(openApiDocument(app), null, 2)}\n` };
}
