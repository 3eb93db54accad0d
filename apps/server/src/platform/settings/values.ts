import { z } from 'zod';

export const timeOfDay = z
  .string()
  .regex(/^([01]\d|2[0-3]):[0-5]\d$/, 'Expected a Chicago time as HH:mm, such as 18:30');

export const positiveCount = z.int().positive();

/** Never printed, logged or served. */
export const secret = (description: string) => z.string().min(1).optional().meta({ description, secret: true });

/** A feature's settings, all of which may be left out. */
export const section = <Shape extends z.ZodRawShape>(shape: Shape) => {
  const schema = z.strictObject(shape);
  return schema.prefault({} as z.input<typeof schema>);
};

export const isLoopback = (host: string): boolean => /^(localhost|127\.\d+\.\d+\.\d+|::1|\[::1\])$/.test(host);

/** Of a service that is trusted with secrets. */
export const serviceUrl = z.url({ protocol: /^https?$/, abort: true }).refine((text) => {
  const { protocol, hostname } = new URL(text);
  return protocol === 'https:' || isLoopback(hostname);
}, 'Expected an https: URL, or http: on this machine');

/** Declared by each part of the platform that keeps something in it. */
export const dataDir = z
  .string()
  .min(1)
  .default('data')
  .describe('Holds the embedded database, the default folders and files in transit.');
