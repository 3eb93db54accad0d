import { applyDecorators, type ExecutionContext, HttpCode, Param, SetMetadata } from '@nestjs/common';
import { ApiBearerAuth, ApiExtension, ApiOperation, ApiResponse } from '@nestjs/swagger';
import { z } from 'zod';
import type { Role } from './caller.js';
import { id } from './schemas.js';

export interface RouteOptions {
  summary: string;
  description?: string;
  /** The least role that may call it. A handler without `@Route` is refused to everyone. */
  role: Role | 'anyone';
  /** It concerns the whole firm, so a caller limited to certain members is refused. */
  firmWide?: boolean;
  status?: number;
  /** The JSON answer. What the handler returns is cut to this shape, so it may return an entity. */
  returns?: z.ZodType;
  /** Media types in which it answers with a file. */
  downloads?: string[];
  /** Set by `@ListRoute`. */
  item?: z.ZodType;
}

const ROUTE = Symbol('Route');

export const routeOf = (context: ExecutionContext) =>
  Reflect.getMetadata(ROUTE, context.getHandler()) as RouteOptions | undefined;

/** Declares a route once for the guard, the answer and the OpenAPI document. */
export function Route(options: RouteOptions) {
  const { summary, description, role, firmWide = false, returns, downloads = [] } = options;
  const status = options.status ?? (returns || downloads.length ? 200 : 204);
  return applyDecorators(
    SetMetadata(ROUTE, options),
    HttpCode(status),
    ApiOperation({ summary, description }),
    ApiResponse({ status, description: summary, standardSchema: returns }),
    ApiExtension('x-role', role),
    ApiExtension('x-firm-wide', firmWide),
    ApiExtension('x-downloads', downloads),
    ...(role === 'anyone' ? [] : [ApiBearerAuth()]),
  );
}

/** A route whose handler returns a `Listing`: pages of JSON, or all of it as CSV. */
export function ListRoute(options: Omit<RouteOptions, 'returns'> & { item: z.ZodType }) {
  const returns = z.object({ items: z.array(options.item), nextCursor: z.string().nullable() });
  return Route({ ...options, returns, downloads: ['text/csv'] });
}

/** The `:id` of the path. */
export const Id = () => Param('id', { schema: id });
