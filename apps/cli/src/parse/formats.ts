import type { Finding } from '#libs/base/findings';
import { readCountedFixml, type FixmlMessage } from '#libs/files/fixml';
import { peek, type ByteSource } from '#libs/files/text';
import { isInstruction, readDdsMessage } from '#libs/occ/dds';
import type { InstructionFlags } from '../instruction-flags.js';

/** One message: what to print, unless it cannot be read, and what was found. */
export interface Parsed {
  value?: object;
  findings: readonly Finding[];
  /** How many messages and lines were no record, though nothing is wrong with them, by reason. */
  passedOver?: ReadonlyMap<string, number>;
}

type Reader = (source: ByteSource, flags: InstructionFlags) => AsyncIterable<Parsed[], void>;

const HEAD_BYTES = 65_536;

/** The first format that knows a file's head reads it. Whatever none knows is left to the instruction reader. */
const FORMATS: { knows: (head: Buffer) => boolean | Promise<boolean>; read: Reader }[] = [
  // A FIX engine's time stamp can start with <, so fills go first. FIXML is spared loading their library.
  {
    knows: async (head) => !head.includes('<FIXML') && Boolean((await import('#libs/cfe')).fillsFormat(head)),
    read: fills,
  },
  { knows: (head) => /^[\s\0\xEF\xBB\xBF\xFE\xFF]*</.test(head.toString('latin1')), read: fixml },
  { knows: async (head) => (await import('#libs/occ/series')).isSeriesDownload(head), read: series },
];

export async function* readAnyFormat(input: ByteSource, flags: InstructionFlags): AsyncGenerator<Parsed[]> {
  const { head, source } = await peek(input, HEAD_BYTES);
  for (const { knows, read } of FORMATS) if (await knows(head)) return yield* read(source, flags);
  yield* instructions(source, flags);
}

async function* fills(source: ByteSource): AsyncGenerator<Parsed[]> {
  const { readFills } = await import('#libs/cfe');
  const passedOver = new Map<string, number>();
  for await (const entry of readFills(source, (reason) => passedOver.set(reason, (passedOver.get(reason) ?? 0) + 1)))
    yield ['report' in entry ? { value: entry.report, findings: [] } : { findings: [entry.finding] }];
  yield [{ findings: [], passedOver }];
}

async function* series(source: ByteSource): AsyncGenerator<Parsed[]> {
  const { readSeries } = await import('#libs/occ/series');
  for await (const { changes, findings } of readSeries(source))
    yield [...changes.map((change) => ({ value: { type: 'series-change', ...change }, findings: [] })), { findings }];
}

/** Each message is an instruction or a DDS record on its own account. Only an instruction loads their declarations. */
async function* fixml(source: ByteSource, flags: InstructionFlags): AsyncGenerator<Parsed[]> {
  for await (const { miscounts, messages } of readCountedFixml(source)) {
    const parsed: Parsed[] = [{ findings: miscounts.map(({ finding }) => finding) }];
    let library: typeof import('#libs/occ/instructions') | undefined;
    for (const message of messages) {
      if (isInstruction(message)) {
        library ??= await import('#libs/occ/instructions');
        const { instruction, findings } = library.readMessage(message, flags);
        parsed.push({ value: instruction, findings });
      } else parsed.push(ddsRecord(message));
    }
    yield parsed;
  }
}

function ddsRecord(message: FixmlMessage): Parsed {
  const entry = readDdsMessage(message);
  return entry.record
    ? { value: entry.record, findings: entry.warnings }
    : { findings: [...entry.findings, ...entry.warnings] };
}

async function* instructions(source: ByteSource, flags: InstructionFlags): AsyncGenerator<Parsed[]> {
  const { readInstructionFile } = await import('#libs/occ/instruction-tables');
  const { typeCalled } = await import('../type-name.js');
  const type = flags.type === undefined ? undefined : typeCalled(flags.type);
  for await (const { verdicts, fileFindings } of readInstructionFile(source, { ...flags, type }))
    yield [
      ...verdicts.map(({ instruction, findings }) => ({ value: instruction, findings })),
      { findings: fileFindings },
    ];
}
