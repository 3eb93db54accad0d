import type { INestApplicationContext } from '@nestjs/common';
import { NestFactory } from '@nestjs/core';
import { AppModule } from './app.module.js';
import { createHttpApp } from './http-app.js';
import { KeysService } from './platform/access/keys/keys.service.js';
import { Clock } from './platform/calendar/clock.js';
import { migrate, requireMigrated } from './platform/database/migrate.js';
import { openDatabase } from './platform/database/open-database.js';
import { errorCode } from './platform/database/sql.js';
import { QueuePool } from './platform/jobs/queue-pool.js';
import { Sweeps } from './platform/jobs/sweeps.service.js';
import { log, nestLogger } from './platform/process/log.js';
import { StartError } from './platform/process/start-error.js';
import type { Settings } from './settings.js';

export interface Node {
  app: INestApplicationContext;
  /** Finishes the requests and the steps in hand, then lets go of the database. */
  stop(): Promise<void>;
}

export interface Server extends Node {
  url: string;
  /** Set on the one start that made it. */
  firstKey?: string;
}

export function startServer(given: Settings, clock = new Clock()): Promise<Server> {
  return start(given, async (settings, adopt) => {
    const app = adopt(await createHttpApp(AppModule.of(settings, clock), settings));
    await app.listen(settings.port, settings.host).catch((error: unknown) => {
      if (!['EADDRINUSE', 'EACCES', 'EADDRNOTAVAIL'].includes(errorCode(error))) throw error;
      throw new StartError(
        `Cannot listen on ${settings.host}:${settings.port} (${errorCode(error)}). Set CLEARPOST_PORT or CLEARPOST_HOST.`,
      );
    });
    if (settings.jobs.enabled) await app.get(Sweeps).startWorker();
    // Last, so that no failure can come between making the key and showing it.
    return { app, url: await app.getUrl(), firstKey: await app.get(KeysService).createFirst() };
  });
}

/** The service without HTTP: a worker, or, without jobs, the setting for a command such as `keys`. */
export function startNode(given: Settings, { jobs }: { jobs: boolean }, clock = new Clock()): Promise<Node> {
  return start(given, async (settings, adopt) => {
    const options = { logger: nestLogger, abortOnError: false };
    const app = adopt(await NestFactory.createApplicationContext(AppModule.of(settings, clock), options));
    if (jobs) await app.get(Sweeps).startWorker();
    return { app };
  });
}

type Adopt = <App extends INestApplicationContext>(app: App) => App;

async function start<T>(given: Settings, run: (settings: Settings, adopt: Adopt) => Promise<T>) {
  log.level = given.logLevel;
  const database = await openDatabase(given);
  let app: INestApplicationContext | undefined;
  let stopped: Promise<void> | undefined;
  const stop = () => (stopped ??= close(app).finally(() => database.close()));
  try {
    await (given.database.migrate ? migrate : requireMigrated)(database.settings);
    return { ...(await run(database.settings, (created) => (app = created))), stop };
  } catch (error) {
    await stop();
    throw error;
  }
}

async function close(app?: INestApplicationContext): Promise<void> {
  const queuePool = app?.get(QueuePool);
  await app?.close();
  await queuePool?.close();
}
