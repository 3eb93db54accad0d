// Bare Fastify, with one committed INSERT for each request, on the same database engine and as many connections.
import Fastify from 'fastify';
import pg from 'pg';
import { EmbeddedDatabase } from '#server/platform/database/embedded/embedded-database';
import { settingsSchema } from '#server/settings';

const database = await EmbeddedDatabase.open(process.argv[2] ?? '');
const pool = new pg.Pool({ connectionString: database.url, max: settingsSchema.parse({}).database.poolSize });
await pool.query('CREATE TABLE IF NOT EXISTS bodies (id bigint GENERATED ALWAYS AS IDENTITY PRIMARY KEY, body json)');

const app = Fastify().post('/v1/instructions', async (request, reply) => {
  const { rows } = await pool.query('INSERT INTO bodies (body) VALUES ($1) RETURNING id', [request.body]);
  return reply.code(201).send(rows[0]);
});
console.log(`listening on ${await app.listen({ host: '127.0.0.1', port: 0 })}`);

await new Promise((resolve) => process.once('SIGTERM', resolve));
await app.close();
// `end` does not wait for its connections to close, so one may still hear the database stop.
await pool.on('error', () => {}).end();
await database.close();
