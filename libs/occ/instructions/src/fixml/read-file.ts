import { isIsoDate } from '#libs/base/calendar';
import { FindingList, quoted, type Finding } from '#libs/base/findings';
import {
  checkMessageCount,
  locate,
  readFixml,
  requireFixml,
  type Envelope,
  type FixmlMessage,
} from '#libs/files/fixml';
import type { ByteSource } from '#libs/files/text';
import { clipped, didYouMean } from '../check/wording.js';
import { findings } from '../codes.js';
import type { CheckOptions } from '../declare/declaration.js';
import { MAX_UNKNOWN_FIELDS } from '../limits.js';
import type { Verdict, VerdictChunk } from '../verdict.js';
import { readMessage } from './read-message.js';

const BATCH_ATTRIBUTES = ['BizDt', 'TotMsg'];

export async function* readFixmlInstructions(source: ByteSource, options: CheckOptions): AsyncGenerator<VerdictChunk> {
  const fileFindings = new FindingList();
  let spansLines = false;
  let lacksHeader = false;
  const onEnvelope = (envelope: Envelope) =>
    fileFindings.add(envelope.element.name === 'Batch' ? checkBatch(envelope) : []);

  for await (const messages of readFixml(await requireFixml(source), onEnvelope)) {
    const bare: FixmlMessage | undefined = lacksHeader ? undefined : messages.find(({ batch }) => !batch);
    if (bare) fileFindings.add([noHeader(bare)]);
    lacksHeader ||= !!bare;
    const spanning: FixmlMessage | undefined = spansLines ? undefined : messages.find(({ raw }) => /[\r\n]/.test(raw));
    if (spanning) fileFindings.add([spanningLines(spanning)]);
    spansLines ||= !!spanning;
    const verdicts = messages.map((message) => verdictOn(message, options));
    yield { verdicts, fileFindings: [] };
  }
  yield { verdicts: [], fileFindings: fileFindings.list() };
}

function verdictOn(message: FixmlMessage, options: CheckOptions): Verdict {
  const { instruction, type, findings } = readMessage(message, options);
  return { instruction, type, findings, line: message.line, column: message.column };
}

function spanningLines({ element, line, column }: FixmlMessage): Finding {
  const message =
    'This message spans lines, so OCC would refuse the file as it stands. Clearpost writes each message on one line.';
  return findings.warning('message-spans-lines', clipped(element.name), message, { line, column });
}

function noHeader({ line, column }: FixmlMessage): Finding {
  const message =
    'This message is in no <Batch BizDt TotMsg>, the header that OCC demands, so it would not take the file as it stands. Clearpost writes one.';
  return findings.warning('no-header', 'Batch', message, { line, column });
}

function checkBatch(batch: Envelope): Finding[] {
  const { element, header } = batch;
  const at = (attribute: string) => locate(batch, element, attribute);
  const miscount = checkMessageCount(batch);
  const found = miscount ? [miscount] : [];
  const unknown = Object.keys(element.attributes).filter((name) => !BATCH_ATTRIBUTES.includes(name));
  for (const name of unknown.slice(0, MAX_UNKNOWN_FIELDS)) {
    const message = `Batch has no attribute ${quoted(name)}. ${didYouMean(name, BATCH_ATTRIBUTES, 'Remove it.')}`;
    found.push(findings.error('unknown-field', `Batch/@${clipped(name)}`, message, at(name)));
  }
  for (const name of BATCH_ATTRIBUTES.filter((name) => !(name in element.attributes))) {
    const message = `Batch lacks ${name}, which OCC needs for straight-through processing. Clearpost writes it.`;
    found.push(findings.warning('incomplete-envelope', `Batch/@${name}`, message, at(name)));
  }
  const date = element.attributes.BizDt;
  if (date !== undefined && !isIsoDate(date.trim())) {
    const message = `The batch's BizDt ${quoted(date)} is not a date. Give a real day as YYYY-MM-DD.`;
    found.push(findings.error('invalid-date', 'Batch/@BizDt', message, at('BizDt')));
  }
  if (header) {
    const message = 'A batch of instructions has no Hdr. Remove it.';
    found.push(findings.error('unknown-field', 'Batch/Hdr', message, { line: header.line, column: header.column }));
  }
  return found;
}
