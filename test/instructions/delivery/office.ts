import { readdirSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect } from 'vitest';
import { FORBIDDABLE } from '#simulator/sftp/manners';
import { sample } from '../../support/instructions.js';
import { startService } from '../../support/service.js';
import { sftpServer } from '../../support/sftp.js';

export const FIRST_FILE = '00123-20261221-0001.xml';

/** Tests tell instructions apart by their quantities. */
export const instruction = (quantity, { type = 'exercise', member = '00123', ...changes } = {}) =>
  sample(type, { quantity, account: { ...sample(type).account, member }, reference: undefined, ...changes });

export const quantitiesIn = (content) =>
  [...String(content).matchAll(/ Long="(\d+)"/g)].map(([, text]) => Number(text));

/** A service, with the steps that delivery tests repeat. */
export async function office(settings = {}, folder = undefined) {
  const api = await startService(settings);
  const outbound = folder ?? join(api.settings.dataDir, 'outbound');
  const batch = async (id = 1) => (await api.get(`/v1/batches/${id}`)).body;
  async function submit(quantity, changes = {}) {
    const { status, body } = await api.post('/v1/instructions', instruction(quantity, changes));
    if (status !== 201) throw new Error(body.detail);
    return body;
  }
  const send = async (body = undefined) => (await api.post('/v1/batches', body)).body.items;

  return {
    ...api,
    outbound,
    batch,
    submit,
    send,
    /** A batch of one instruction, not yet delivered. */
    async batchOf(quantity, changes = {}) {
      await submit(quantity, changes);
      return (await send())[0];
    },
    /** One round of delivery, as if every wait after a failure were over. */
    async deliver() {
      await api.sql(`UPDATE batches SET next_attempt_at = NULL`);
      await api.sweep('delivery');
    },
    act: (action, body = {}, id = 1) =>
      api.post(`/v1/batches/${id}/${action}`, { reason: 'Checked with OCC', ...body }),
    becomes: (status, id = 1) => expect.poll(async () => (await batch(id)).status).toBe(status),
    statuses: async (list) => (await api.all(`/v1/${list}`)).map(({ status }) => status).reverse(),
    exceptions: async () => (await api.all('/v1/exceptions')).map(({ kind }) => kind),
    /** Hidden ones too. */
    files: () => readdirSync(outbound).sort(),
    read: (name = FIRST_FILE) => readFileSync(join(outbound, name), 'utf8'),
  };
}

/** An office that delivers over SFTP. */
export async function sftpOffice(settings = {}, manners = {}) {
  const occ = await sftpServer({ manners });
  const api = await office({ outbound: occ.url(), sftp: occ.options, ...settings }, occ.folder);
  return { api, occ };
}

/** A server that takes every file as it closes. In `direct` delivery it allows nothing but writing. */
export async function mailboxOffice(delivery, settings = {}) {
  const manners = { forbid: delivery === 'direct' ? [...FORBIDDABLE] : [] };
  const { api, occ } = await sftpOffice({ batches: { delivery }, ...settings }, manners);
  return { api, occ, manners, collected: occ.collectOnClose() };
}

/** Another node of the same firm. */
export function colleague({ settings: { databaseUrl, outbound, sftp, batches } }, changes = {}) {
  return office({ databaseUrl, outbound, sftp, batches, ...changes });
}

export const arrivals = (collected) => collected.flatMap(({ content }) => quantitiesIn(content));
