import { counted, type Finding, quoted } from '#libs/base/findings';
import type { ByteSource } from '#libs/files/text';
import { findings } from './codes.js';
import type { Envelope, FixmlMessage } from './element.js';
import { locate } from './locate.js';
import { readFixml, requireFixml } from './read.js';

/** An error if a closed Batch has a `TotMsg` that is not the number of its messages. */
export function checkMessageCount(envelope: Envelope): Finding | undefined {
  const { element, count } = envelope;
  const stated = element.attributes.TotMsg?.trim();
  if (element.name !== 'Batch' || stated === undefined) return undefined;
  if (/^\d+$/.test(stated) && Number(stated) === count) return undefined;
  const message =
    `TotMsg is ${quoted(stated)}, but the batch holds ${counted(count, 'message')}. ` +
    'Check that none is missing or repeated, then correct TotMsg.';
  return findings.error('batch-count-mismatch', 'Batch/@TotMsg', message, locate(envelope, element, 'TotMsg'));
}

interface Miscount {
  batch: Envelope;
  finding: Finding;
}

/** Bounds the memory that a file of nothing but empty, miscounted batches can take. */
const MAX_MISCOUNTS_IN_A_ROW = 1000;

/** As `readFixml`, for FIXML alone, with the batches before each chunk whose `TotMsg` was wrong. */
export async function* readCountedFixml(
  source: ByteSource,
): AsyncGenerator<{ miscounts: Miscount[]; messages: FixmlMessage[] }> {
  const miscounts: Miscount[] = [];
  const chunks = readFixml(await requireFixml(source), (batch) => {
    const finding = miscounts.length < MAX_MISCOUNTS_IN_A_ROW && checkMessageCount(batch);
    if (finding) miscounts.push({ batch, finding });
  });
  for await (const messages of chunks) yield { miscounts: miscounts.splice(0), messages };
  if (miscounts.length) yield { miscounts, messages: [] };
}
