import { join } from 'node:path';
import fastifyStatic from '@fastify/static';
import type { FastifyInstance, FastifyRequest } from 'fastify';

const BUILT = join(import.meta.dirname, '../../../../../console');

const NOT_PAGES = /^\/*(v1|auth|docs|health|metrics)(\/|$)/i;

type AnyPath = { Params: { '*': string } };

/** The console routes by itself, so a browser gets the same page everywhere. A program's wrong path stays a 404. */
function wantsPage({ params: { '*': path }, headers: { accept = '' } }: FastifyRequest<AnyPath>): boolean {
  return path === '' || (accept.includes('text/html') && !NOT_PAGES.test(path));
}

export async function serveConsole(fastify: FastifyInstance): Promise<void> {
  // An asset's name holds the hash of its content, and the page that names it is checked at every visit.
  await fastify.register(fastifyStatic, {
    root: join(BUILT, 'assets'),
    prefix: '/assets/',
    index: false,
    maxAge: '1y',
    immutable: true,
  });
  fastify.get<AnyPath>('/*', (request, reply) => {
    if (!wantsPage(request)) return reply.callNotFound();
    void reply
      .header('cache-control', 'no-cache')
      .header('vary', 'accept')
      .sendFile('index.html', BUILT, { cacheControl: false });
  });
}
