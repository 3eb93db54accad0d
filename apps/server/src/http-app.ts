import { randomUUID } from 'node:crypto';
import type { DynamicModule } from '@nestjs/common';
import { NestFactory } from '@nestjs/core';
import { FastifyAdapter, type NestFastifyApplication } from '@nestjs/platform-fastify';
import { SwaggerModule } from '@nestjs/swagger';
import type { FastifyInstance, FastifyReply } from 'fastify';
import { serveConsole } from './oversight/console/serve-console.js';
import { closeIncomingFile } from './platform/archive/incoming-file.js';
import { AnswerInterceptor } from './platform/http/answer.interceptor.js';
import { readBodiesByRoute } from './platform/http/bodies.js';
import type { HttpSettings } from './platform/http/http.settings.js';
import { openApiDocument } from './platform/http/openapi.js';
import { ProblemFilter, sendProblem } from './platform/http/problem.filter.js';
import { protectBrowsers, tlsOptions } from './platform/http/security.js';
import { UnreadInputInterceptor } from './platform/http/unread-input.interceptor.js';
import { ValidationPipe } from './platform/http/validation.pipe.js';
import { log, nestLogger } from './platform/process/log.js';

export async function createHttpApp(root: DynamicModule, settings: HttpSettings): Promise<NestFastifyApplication> {
  const adapter = new FastifyAdapter({
    genReqId: () => randomUUID(),
    frameworkErrors: (error: unknown, _request: unknown, reply: FastifyReply) => sendProblem(error, reply),
    multipart: false,
    https: tlsOptions(settings),
    trustProxy: settings.trustedProxies.length ? settings.trustedProxies : false,
  });
  const app = await NestFactory.create<NestFastifyApplication>(root, adapter, {
    logger: nestLogger,
    bodyParser: false,
    abortOnError: false,
  });
  app
    .useGlobalFilters(new ProblemFilter())
    .useGlobalPipes(new ValidationPipe())
    .useGlobalInterceptors(new UnreadInputInterceptor(), new AnswerInterceptor());
  protectBrowsers(app, settings);
  adapter.getInstance().addHook('onSend', closeIncomingFile);
  await readBodiesByRoute(adapter.getInstance());
  logRequests(adapter.getInstance());
  // Swagger UI would otherwise ask a public validator about the document.
  SwaggerModule.setup('docs', app, () => openApiDocument(app), {
    customSiteTitle: 'Clearpost API',
    jsonDocumentUrl: 'docs/openapi.json',
    raw: ['json'],
    swaggerOptions: { validatorUrl: null },
  });
  await adapter.getInstance().register(serveConsole);
  return app;
}

/** Without the query string, which may hold a secret. */
function logRequests(fastify: FastifyInstance): void {
  fastify.addHook('onResponse', ({ id, method, url, caller }, reply, done) => {
    const [path] = url.split('?');
    const line = {
      requestId: id,
      method,
      path,
      status: reply.statusCode,
      ms: Math.round(reply.elapsedTime),
      caller: caller?.name,
    };
    log[method === 'GET' && reply.statusCode < 400 ? 'debug' : 'info'](line, 'Request');
    done();
  });
}
