import { must, sha256, type World } from '../world.js';

/** At the end of a sequence, since none of this changes once it is written. */
export async function checkEvidence({ service, filesHandedIn }: World) {
  for (const { id, sha256: handedIn } of filesHandedIn) {
    const { bytes } = await service.get(`/v1/dds/files/${id}/file`);
    must(sha256(bytes) === handedIn, 'Evidence', `File ${id} is not kept as it was handed in.`);
  }
  await service.sweep('seal');
  const { findings } = (await service.post('/v1/audit/verify')).body;
  must(!findings.length, 'Evidence', `The audit trail is not intact: ${findings[0]?.message}`);
}
