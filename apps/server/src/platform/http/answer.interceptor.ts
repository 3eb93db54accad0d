import { type CallHandler, type ExecutionContext, type NestInterceptor, StreamableFile } from '@nestjs/common';
import type { FastifyRequest } from 'fastify';
import { mergeMap, type Observable } from 'rxjs';
import { csvOf } from './csv-export.js';
import { download } from './download.js';
import { Listing } from './listing.js';
import { routeOf, type RouteOptions } from './route.js';

/** Gives every answer the shape that its route declares. */
export class AnswerInterceptor implements NestInterceptor {
  intercept(context: ExecutionContext, next: CallHandler): Observable<unknown> {
    const { routeOptions } = context.switchToHttp().getRequest<FastifyRequest>();
    return next.handle().pipe(mergeMap((value) => answer(value, routeOf(context), routeOptions.url ?? '')));
  }
}

async function answer(value: unknown, { returns, item }: Partial<RouteOptions> = {}, url: string): Promise<unknown> {
  if (!returns || value instanceof StreamableFile) return value;
  if (!(value instanceof Listing)) return returns.parse(value);
  const { format, limit, cursor } = value.query;
  if (format === 'json' || !item) return returns.parse(await value.page(limit, cursor));
  return download(await csvOf(value, item), `${url.split('/').at(-1)}.csv`, 'text/csv; charset=utf-8');
}
