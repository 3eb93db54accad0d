import type { CallHandler, ExecutionContext, NestInterceptor } from '@nestjs/common';
import { ROUTE_ARGS_METADATA } from '@nestjs/common/constants.js';
import { RouteParamtypes } from '@nestjs/common/enums/route-paramtypes.enum.js';
import type { FastifyRequest } from 'fastify';
import type { Observable } from 'rxjs';
import { z } from 'zod';
import { ValidationPipe } from './validation.pipe.js';

const NOTHING = z.strictObject({});

/** Refuses a query or a body that the route would not read: `POST /v1/batches?member=…` must not send for every member. */
export class UnreadInputInterceptor implements NestInterceptor {
  private readonly pipe = new ValidationPipe();

  intercept(context: ExecutionContext, next: CallHandler): Observable<unknown> {
    const { routeOptions, query, body } = context.switchToHttp().getRequest<FastifyRequest>();
    if (!routeOptions.url?.startsWith('/v1/')) return next.handle();
    const declared = parameterFor(context, RouteParamtypes.QUERY);
    // Pipes run side by side: one would refuse the query while another spools a file that no one then closes.
    if (!declared || 'takesFile' in routeOptions.config)
      this.pipe.transform(query, { type: 'query', schema: declared?.schema ?? NOTHING });
    if (!parameterFor(context, RouteParamtypes.BODY)) this.pipe.transform(body, { type: 'body', schema: NOTHING });
    return next.handle();
  }
}

function parameterFor(context: ExecutionContext, part: RouteParamtypes): { schema?: z.ZodType } | undefined {
  const parameters: unknown = Reflect.getMetadata(ROUTE_ARGS_METADATA, context.getClass(), context.getHandler().name);
  return Object.entries((parameters ?? {}) as Record<string, object>).find(([key]) => key.startsWith(`${part}:`))?.[1];
}
