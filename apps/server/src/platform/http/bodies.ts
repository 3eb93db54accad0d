import { isUtf8 } from 'node:buffer';
import multipart from '@fastify/multipart';
import { RouteConfig } from '@nestjs/platform-fastify';
import type { FastifyInstance, FastifyRequest } from 'fastify';
import { InputError, quoted } from '#libs/base/findings';
import { decodeWhole } from '#libs/files/text';
import { parseJson } from '#libs/occ/instructions';
import { Problem } from './problem.js';

const LARGEST_JSON = 2 ** 20;

/** The route decides how a body is read, not its Content-Type: `curl --data-binary` calls everything a form. */
export async function readBodiesByRoute(fastify: FastifyInstance): Promise<void> {
  fastify.removeAllContentTypeParsers();
  // A file that a client adds to a form as text has no file name.
  await fastify.register(multipart, { limits: { fileSize: Infinity, parts: 10 }, isPartAFile: () => true });
  fastify.addHook('onRequest', dropContentType);
  fastify.addContentTypeParser('*', (request: FastifyRequest) =>
    request.is404 || 'takesFile' in request.routeOptions.config ? Promise.resolve(undefined) : readJson(request),
  );
  fastify.addHook('onSend', discardRestOfBody);
}

/** Fastify would refuse a malformed type, and leave a form unread on a route that takes JSON. */
function dropContentType({ raw: { headers }, routeOptions }: FastifyRequest): Promise<void> {
  const isForm = /^multipart\/form-data\s*;.*boundary=/i.test(headers['content-type'] ?? '');
  if (!isForm || !('takesFile' in routeOptions.config)) delete headers['content-type'];
  return Promise.resolve();
}

/** Node does this only for a body that was never read. Half of one would block the next request on its connection. */
function discardRestOfBody({ raw }: FastifyRequest): Promise<void> {
  if (!raw.readableEnded) raw.unpipe().resume();
  return Promise.resolve();
}

/** Leaves the connection open when reading stops early, so that the refusal can still be sent. */
export const bodyOf = (request: FastifyRequest) =>
  request.raw.iterator({ destroyOnReturn: false }) as AsyncIterable<Buffer>;

async function readJson(request: FastifyRequest): Promise<unknown> {
  const encoding = request.headers['content-encoding'] ?? '';
  if (/gzip|deflate|br|zstd/i.test(encoding))
    throw new Problem(415, `Content-Encoding ${quoted(encoding)} is not supported. Send the JSON uncompressed.`);
  const chunks: Buffer[] = [];
  let size = 0;
  for await (const chunk of bodyOf(request)) {
    if ((size += chunk.length) > LARGEST_JSON)
      throw new Problem(413, 'A JSON body may be 1 MB at most. Send more as a file.');
    chunks.push(chunk);
  }
  try {
    const bytes = Buffer.concat(chunks);
    // Nearly every body is UTF-8, and is spared the search for its encoding. UTF-16 would hold zeros.
    const text = isUtf8(bytes) && !bytes.includes(0) ? bytes.toString() : await decodeWhole([bytes]);
    return text.trim() ? parseJson(text) : undefined;
  } catch (error) {
    if (!(error instanceof InputError)) throw error;
    if ('takesSecret' in request.routeOptions.config) throw new Problem(400, 'The body is not valid JSON.');
    throw new Problem(400, error.message, error.findings);
  }
}

/** Marks a route whose body holds a password or a key, so that no refusal quotes it. */
export const TakesSecret = () => RouteConfig({ takesSecret: true });
