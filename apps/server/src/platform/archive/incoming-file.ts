import {
  applyDecorators,
  createParamDecorator,
  type ExecutionContext,
  Injectable,
  type PipeTransform,
} from '@nestjs/common';
import { RouteConfig } from '@nestjs/platform-fastify';
import { ApiBody, ApiConsumes } from '@nestjs/swagger';
import type { FastifyRequest } from 'fastify';
import { quoted } from '#libs/base/findings';
import { bodyOf } from '../http/bodies.js';
import { Problem } from '../http/problem.js';
import { Archive } from './archive.service.js';
import type { SpooledFile } from './spooled-file.js';

/** Marks a route whose body is a file, raw or multipart. Its handler takes an `@IncomingFile()`. */
export function TakesFile() {
  const binary = { type: 'string', format: 'binary' };
  return applyDecorators(
    RouteConfig({ takesFile: true }),
    ApiConsumes('application/octet-stream', 'multipart/form-data'),
    ApiBody({ description: 'The file, as the raw body or as the one file of a form.', schema: binary }),
  );
}

@Injectable()
class SpoolPipe implements PipeTransform {
  constructor(private readonly archive: Archive) {}

  async transform(request: FastifyRequest): Promise<SpooledFile> {
    this.archive.requireAllowedSize(Number(request.headers['content-length'] ?? 0));
    const file = request.isMultipart()
      ? await this.spoolForm(request)
      : await this.spool(nameOf(request), bodyOf(request));
    spooled.set(request, file);
    return file;
  }

  private async spoolForm(request: FastifyRequest): Promise<SpooledFile> {
    let file: SpooledFile | undefined;
    const names: string[] = [];
    try {
      for await (const part of request.files()) {
        names.push(quoted(part.fieldname));
        if (file) {
          const fix = 'Send one file and nothing else: options go in the query string.';
          throw new Problem(400, `The form has the parts ${names.join(' and ')}. ${fix}`);
        }
        file = await this.spool(nameOf(request) ?? part.filename, part.file);
      }
    } catch (error) {
      await file?.close();
      const isOurs = error instanceof Problem || (error as NodeJS.ErrnoException).syscall;
      throw isOurs ? error : new Problem(400, `The form cannot be read: ${(error as Error).message}`);
    }
    if (!file) throw new Problem(400, 'The form holds no file.');
    return file;
  }

  private spool(name: string | undefined, source: AsyncIterable<Buffer>): Promise<SpooledFile> {
    const printable = name?.replace(/[\p{Control}\p{Surrogate}]/gu, '').slice(0, 255);
    return this.archive.spoolIncoming(printable || 'unnamed', source);
  }
}

function nameOf(request: FastifyRequest): string | undefined {
  const { name } = request.query as { name?: unknown };
  return typeof name === 'string' ? name : undefined;
}

const spooled = new WeakMap<FastifyRequest, SpooledFile>();

/** Once the answer is ready, not when the socket closes: a caller that hangs up must not end the work halfway. */
export async function closeIncomingFile(request: FastifyRequest): Promise<void> {
  await spooled.get(request)?.close();
}

const Request = createParamDecorator((_: unknown, context: ExecutionContext) =>
  context.switchToHttp().getRequest<FastifyRequest>(),
);

/** The body as a `SpooledFile`, read only after the caller is known. It is closed when the handler returns. */
export const IncomingFile = () => Request(SpoolPipe);
