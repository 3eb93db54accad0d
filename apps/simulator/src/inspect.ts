import { createHash } from 'node:crypto';
import { memoryPages, validateXML } from 'xmllint-wasm';
import { InputError } from '#libs/base/findings';
import { type Envelope, type FixmlMessage, readFixml } from '#libs/files/fixml';
import { decodeWhole } from '#libs/files/text';
import { instructionsXsd } from '#libs/occ/instructions';
import { FIXML_START_TAG } from './outbox.js';

export interface Inspection {
  sha256: string;
  /** As many as could be read. */
  messages: FixmlMessage[];
  /** Why no message of the file is processed. */
  refusal?: string;
}

const MAX_REFUSAL_LENGTH = 300;

/** Judges a file as a whole: its XML, its header, its lines and the schema. */
export async function inspect(bytes: Buffer, singleLine: boolean): Promise<Inspection> {
  const messages: FixmlMessage[] = [];
  const envelopes: Envelope[] = [];
  let fault: string | undefined;
  try {
    for await (const chunk of readFixml([bytes], (envelope) => envelopes.push(envelope))) {
      for (const message of chunk) messages.push(message);
    }
    fault = headerFault(envelopes, messages) ?? lineFault(messages, singleLine) ?? (await schemaFault(bytes));
  } catch (error) {
    if (!(error instanceof InputError)) throw error;
    fault = `line ${error.findings[0]?.line ?? 1}: ${error.message}`;
  }
  const sha256 = createHash('sha256').update(bytes).digest('hex');
  // It is quoted in XML, and may itself quote whatever the file held.
  return { sha256, messages, refusal: fault?.replace(/[^ -~]/g, '?').slice(0, MAX_REFUSAL_LENGTH) };
}

function headerFault(envelopes: Envelope[], messages: FixmlMessage[]): string | undefined {
  const [batch, ...others] = envelopes.filter(({ element }) => element.name === 'Batch');
  if (!batch || others.length > 0) return 'a file must hold one Batch';
  const { TotMsg = 'missing' } = batch.element.attributes;
  return Number(TotMsg) === messages.length ? undefined : `TotMsg is ${TotMsg}, but the count is ${messages.length}`;
}

function lineFault(messages: FixmlMessage[], singleLine: boolean): string | undefined {
  for (const [index, { raw, line, batch }] of messages.entries()) {
    if (/[\r\n]/.test(raw)) return `line ${line}: a message must not span lines`;
    const before = messages[index - 1] ?? batch;
    if (!singleLine && line === before?.line) return `line ${line}: each message must have a line of its own`;
  }
  return undefined;
}

async function schemaFault(bytes: Buffer): Promise<string | undefined> {
  const { valid, errors } = await validateXML({
    xml: { fileName: 'batch.xml', contents: await forXmllint(bytes) },
    schema: instructionsXsd(),
    stream: true,
    maxMemoryPages: memoryPages.GiB,
  });
  if (valid) return undefined;
  const [first] = errors;
  // xmllint spells out the namespace before every element's name.
  return `line ${first?.loc?.lineNumber ?? 1}: ${first?.message.replace(/\{http[^}]*\}/g, '') ?? 'fails the schema'}`;
}

/** xmllint reads only UTF-8, and the schema needs the attributes that the guide's sample header leaves out. Lines stay put. */
async function forXmllint(bytes: Buffer): Promise<string> {
  const text = await decodeWhole([bytes]);
  return text.replace(/^<\?xml[^>\n]*>/, '').replace('<FIXML>', FIXML_START_TAG);
}
