// Balances one day on a connection of its own.
import { parentPort, workerData } from 'node:worker_threads';
import { DataSource } from 'typeorm';
import { dataSourceOptions } from '../../platform/database/connection.js';
import type { ToThread } from './balance-aside.js';
import { balanceDay } from './balance-day.js';

const { settings, request } = workerData as ToThread;
const db = await new DataSource({ ...dataSourceOptions(settings), poolSize: 1 }).initialize();
const outcome = await balanceDay(db, request).finally(() => db.destroy());
parentPort!.postMessage(
  outcome,
  outcome?.breaks.map(({ buffer }) => buffer),
);
