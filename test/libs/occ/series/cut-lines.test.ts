import { expect, it } from 'vitest';
import { readSeries } from '#libs/occ/series';
import { collect } from '../../../support/bytes.js';

const ADD = `PHLXA03/02/26${'QRS HOLDINGS'.padEnd(30)}QRS   Mar19202700017500C P 03/03/26`;
const DELETE = ADD.replace('XA', 'XD').slice(0, 70);
const kinds = async (text) =>
  (await collect(readSeries([Buffer.from(text)]))).map(({ changes }) => changes.map(({ kind }) => kind).join());

it('sets an add aside wherever it is cut', async () => {
  for (let length = 14; length < ADD.length; length++)
    expect(await kinds(`${ADD.slice(0, length)}\n${ADD}\n`)).toEqual(['', 'call,put']);
});

it('tells a delete that an editor trimmed from one that was cut', async () => {
  const call = DELETE.slice(0, 67);
  expect(await kinds(`${DELETE.trimEnd()}\n${call}\n`)).toEqual(['call,put', 'call']);
  expect(await kinds(`${DELETE}\n${call}\n`)).toEqual(['call,put', '']);
  expect(await kinds(`${ADD}\n${call}`)).toEqual(['call,put', '']);
});
