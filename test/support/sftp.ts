import { existsSync, mkdirSync, readdirSync, readFileSync, rmSync } from 'node:fs';
import { join } from 'node:path';
import { onTestFinished } from 'vitest';
import type { SftpHook, SftpOperation, SftpStep } from '#simulator/sftp/hooks';
import { SftpServer, type SftpServerOptions } from '#simulator/sftp/server';
import { scratchFolder } from './scratch.js';

/** Such as `'after rename'`: the rename has happened and its reply has not been sent. */
type Moment = `${'before' | 'after'} ${SftpOperation}`;
/** `path` narrows it to files that match; `skip` lets that many pass first. */
type Only = { path?: RegExp; skip?: number };

/** An SFTP server over an empty folder, for the length of the running test. */
export async function sftpServer(options: SftpServerOptions = {}) {
  const folder = scratchFolder();
  const server = await SftpServer.start(folder, options);
  onTestFinished(() => server.close());

  return {
    server,
    folder,
    /** The URL of a sub-folder, which is made if missing. */
    url(subFolder = '') {
      mkdirSync(join(folder, subFolder), { recursive: true });
      return server.url(subFolder);
    },
    /** What `openTransport` needs beside the URL. */
    options: { hostKeys: [server.fingerprint], password: server.password },
    ...faults(server),

    /** Takes each upload away as it closes, whatever its name and however little it holds. Returns the growing list. */
    collectOnClose() {
      const collected: { name: string; content: Buffer }[] = [];
      server.uploadListeners.add((path) => {
        if (!existsSync(join(folder, path))) return;
        collected.push({ name: path.slice(1), content: readFileSync(join(folder, path)) });
        rmSync(join(folder, path));
      });
      return collected;
    },

    /** Takes each file away the moment it shows under a name that is not hidden. Returns the growing list. */
    collect(subFolder = '') {
      const collected: { name: string; content: Buffer }[] = [];
      const sweep: SftpHook = () => {
        for (const entry of readdirSync(join(folder, subFolder), { withFileTypes: true })) {
          if (!entry.isFile() || entry.name.startsWith('.')) continue;
          const path = join(folder, subFolder, entry.name);
          collected.push({ name: entry.name, content: readFileSync(path) });
          rmSync(path);
        }
      };
      mkdirSync(join(folder, subFolder), { recursive: true });
      // It goes first, so that the file is gone even while a pause holds the rename's reply.
      const others = [...server.hooks];
      server.hooks.clear();
      for (const hook of [sweep, ...others]) server.hooks.add(hook);
      return collected;
    },
  };
}

/** Faults for any SftpServer, the simulator's too. Each strikes once, and its promise settles when it has. */
export function faults(server: SftpServer) {
  const steps: SftpStep[] = [];
  server.hooks.add((step) => void steps.push(step));

  function once(moment: Moment, { path = /^/, skip = 0 }: Only = {}, act: SftpHook) {
    return new Promise<SftpStep>((reached) => {
      const hook: SftpHook = (step) => {
        const matches =
          `${step.when} ${step.operation}` === moment && (path.test(step.path) || path.test(step.to ?? step.path));
        if (!matches || skip-- > 0 || !server.hooks.delete(hook)) return;
        reached(step);
        return act(step);
      };
      server.hooks.add(hook);
    });
  }

  return {
    /** Every step so far. */
    steps,
    drop: (moment: Moment, only?: Only) => once(moment, only, () => 'drop'),
    hang: (moment: Moment, only?: Only) => once(moment, only, () => 'hang'),
    fail: (moment: Moment, only?: Only) => once(moment, only, () => 'fail'),
    /** Holds that connection until `release()`, which carries on even if the client has died, or `release('drop')`. */
    pause(moment: Moment, only?: Only) {
      let release: (fault?: 'drop' | 'hang' | 'fail') => void;
      const released = new Promise<Parameters<typeof release>[0]>((resolve) => (release = resolve));
      return { reached: once(moment, only, () => released), release };
    },
  };
}
