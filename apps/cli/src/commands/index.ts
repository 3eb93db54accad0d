import type { Command } from 'commander';
import { audit } from './audit.js';
import { backup } from './backup.js';
import { build } from './build.js';
import { demo } from './demo.js';
import { doctor } from './doctor.js';
import { keys } from './keys.js';
import { migrate } from './migrate.js';
import { parse } from './parse.js';
import { people } from './people.js';
import { planExpiry } from './plan-expiry.js';
import { reconcile } from './reconcile.js';
import { restore } from './restore.js';
import { serve } from './serve.js';
import { simulate } from './simulate.js';
import { template } from './template.js';
import { validate } from './validate.js';
import { worker } from './worker.js';

/** Each command imports its work inside its action, so that none pays for another's start-up. */
export const commands: ((program: Command) => void)[] = [
  validate,
  build,
  parse,
  template,
  planExpiry,
  reconcile,
  serve,
  worker,
  doctor,
  migrate,
  backup,
  restore,
  keys,
  people,
  audit,
  demo,
  simulate,
];
