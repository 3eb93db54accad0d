// Reads a large file of books from standard input.
import { parentPort, workerData } from 'node:worker_threads';
import type { MemberDay } from '../queue/queue.js';
import { readBookDays } from './book-days.js';

parentPort!.postMessage(await readBookDays(process.stdin, workerData as Partial<MemberDay>));
