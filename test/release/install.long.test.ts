import { execFile } from 'node:child_process';
import { writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { pathToFileURL } from 'node:url';
import { promisify } from 'node:util';
import { expect, test } from 'vitest';
import { client } from '../support/api.js';
import { sample } from '../support/instructions.js';
import { startProcess } from '../support/process.js';
import { scratchFolder } from '../support/scratch.js';
import { ADMIN_KEY } from '../support/service.js';

const ROOT = join(import.meta.dirname, '../..');
// What npm tells its scripts, such as its prefix, would send an npm that they start back to this project.
const env = Object.fromEntries(
  Object.entries(process.env).filter(([name]) => !/^npm_(?!config_(registry|cache)$)/.test(name)),
);
const run = (cwd, command, ...args) => promisify(execFile)(command, args, { cwd, env, maxBuffer: 2 ** 26 });

const SOURCES = {
  tarball: async (folder) => {
    const { stdout } = await run(ROOT, 'npm', 'pack', '--ignore-scripts', '--pack-destination', folder);
    return join(folder, stdout.trim().split('\n').at(-1));
  },
  git: async () => `git+${pathToFileURL(ROOT)}`,
};

const PROGRAM = `
  import { checkInstruction, type DdsRecord, readDds, writeMessage } from 'clearpost';
  const { instruction } = checkInstruction(JSON.parse(process.argv[2]!));
  if (instruction?.type === 'exercise') console.log(instruction.quantity.toFixed(), writeMessage(instruction));
  for await (const [entry] of readDds([Buffer.from('<News BizDt="2026-12-21"/>')])) {
    const record: DdsRecord | undefined = entry?.record;
    console.log(record?.type);
  }
`;

const REFUSE_NEST = `
  import { register } from 'node:module';
  register('data:text/javascript,' + encodeURIComponent(\`export function resolve(name, context, next) {
    if (/^(@nestjs|typeorm|pg$|bullmq)/.test(name)) throw new Error('Loaded ' + name);
    return next(name, context);
  }\`));
`;

// It needs the registry, and git installs only what is committed, so TEST_INSTALL names the sources.
for (const [name, source] of Object.entries(SOURCES)) {
  const options = { skip: !(process.env.TEST_INSTALL ?? 'tarball').includes(name), timeout: 900_000 };
  test(`installed from its ${name}, it runs the demo and gives the typed library`, options, async () => {
    const folder = scratchFolder();
    writeFileSync(join(folder, 'package.json'), '{ "type": "module" }');
    await run(folder, 'npm', 'install', '--no-audit', await source(folder));

    writeFileSync(join(folder, 'program.ts'), PROGRAM);
    writeFileSync(join(folder, 'refuse-nest.js'), REFUSE_NEST);
    const types = ['--types', 'node', '--typeRoots', join(ROOT, 'node_modules/@types')];
    await run(folder, join(ROOT, 'node_modules/.bin/tsc'), '--strict', '--module', 'nodenext', ...types, 'program.ts');
    const exercise = JSON.stringify(sample('exercise', { quantity: 7 }));
    const { stdout } = await run(folder, process.execPath, '--import', './refuse-nest.js', 'program.js', exercise);
    expect(stdout).toMatch(/^7 <PosMntReq .*\nother\n/);

    const settings = { CLEARPOST_PORT: '0', CLEARPOST_ADMIN_KEY: ADMIN_KEY };
    const demo = await startProcess(['node_modules/.bin/clearpost', 'demo'], { cwd: folder, env: settings });
    const api = client(demo.url, ADMIN_KEY);
    const [, bundle] = /<script[^>]* src="([^"]+)"/.exec((await api.get('/')).text);
    expect((await api.get(bundle)).headers.get('content-type')).toContain('javascript');
    expect((await api.get('/docs')).status).toBe(200);
    expect(await api.all('/v1/instructions?status=accepted')).not.toEqual([]);
    expect(await demo.stop()).toBe(0);
  });
}
