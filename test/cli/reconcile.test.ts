import { gzipSync } from 'node:zlib';
import { zipSync } from 'fflate';
import { expect, test } from 'vitest';
import { booksOf, OPTIONS, simulate, textOf } from '../libs/occ/reconcile/simulated.js';
import { clearpost } from '../support/command.js';
import { scratchFile } from '../support/scratch.js';

const saved = (days) => days.flatMap((day) => day.files).map((file) => scratchFile(file.name, textOf(file)));
const reconcile = (files, ...flags) => clearpost(['reconcile', ...files, '--member', '608', ...flags]);

test('clean days balance, from plain, gzip and zip files and standard input', async () => {
  const [first, second, third] = simulate({ days: 3 });
  const zip = zipSync(Object.fromEntries(first.files.map((file) => [file.name, Buffer.from(textOf(file))])));
  const [piped, ...rest] = second.files;
  const files = [
    ...saved([third]),
    ...rest.map((file) => scratchFile('day.gz', gzipSync(textOf(file)))),
    scratchFile('day.zip', zip),
    '-',
  ];
  expect(await clearpost(['reconcile', ...files, '--member', '00608'], { input: textOf(piped) })).toEqual({
    code: 0,
    stdout: expect.stringMatching(
      /^2026-11-23: balanced\n2026-11-24: balanced\n2026-11-25: balanced\n(Not checked: .*\n)+$/,
    ),
    stderr: '',
  });
});

test('breaks against the books and the marking elections are printed as JSON, with exit 1', async () => {
  const days = simulate({
    days: 2,
    faults: [
      { kind: 'books', day: 1 },
      { kind: 'price', day: 1 },
    ],
  });
  const marking = Object.entries(OPTIONS.marking).map(
    ([dtcc, { percent, step }]) => `--marking=${dtcc}=${percent}:${step}`,
  );
  const { code, stdout } = await reconcile(
    saved(days),
    '--json',
    '--books',
    scratchFile('books', booksOf(days)),
    ...marking,
  );
  expect(code).toBe(1);
  expect(JSON.parse(stdout)).toMatchObject({
    member: '00608',
    balanced: false,
    breaks: days[1].faults,
    gaps: [],
    findings: [],
  });
});

test('a missing day fails the run', async () => {
  const { code, stdout } = await reconcile(saved(simulate({ days: 3 }).toSpliced(1, 1)));
  expect(code).toBe(1);
  expect(stdout).toMatch(/No positions have arrived for 2026-11-24.*\[missing-positions\]/);
});

test('an unreadable file fails the run, and is named', async () => {
  const { code, stdout, stderr } = await reconcile([
    ...saved(simulate({ days: 1 })),
    scratchFile('torn.xml', '<FIXML><Bat'),
  ]);
  expect(code).toBe(1);
  expect(stderr).toContain('torn.xml');
  expect(stdout).toContain('not complete');
});

test.each([
  [['no-such.xml'], 'no such file'],
  [['-', '--tolerance', '-1'], '--tolerance'],
  [['-', '--marking', '0549=102'], 'PERCENT:STEP'],
  [['-', '--closed-day', 'Friday'], 'Friday'],
])('%j is a wrong call', async (args, words) => {
  expect(await reconcile(args)).toMatchObject({ code: 2, stdout: '', stderr: expect.stringContaining(words) });
});
