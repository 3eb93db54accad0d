import { Injectable } from '@nestjs/common';
import { FindingList, type Finding, InputError, isError } from '#libs/base/findings';
import type { UnpackedFile } from '#libs/files/text';
import { readDds } from '#libs/occ/dds';
import type { Transaction } from '../../platform/database/sql.js';
import { concerns } from '../files/audience.js';
import { findings } from '../files/codes.js';
import { fileCounts } from '../files/counts.js';
import { DDS, FileKinds, type Loaded } from '../files/file-kinds.service.js';
import type { InboundFile, Lane } from '../files/inbound-file.entity.js';
import { makeWayFor, renewStatistics, storedVersions, writeDecisions } from './message-rows.js';
import { ACKNOWLEDGEMENT_TYPES, PUBLIC_TYPES } from './message-types.js';
import { readRows } from './read-rows.js';
import { type MessageChange, Tally } from './tally.js';
import type { Decision } from './versions.js';

const MANY_MESSAGES = 50_000;

export interface StoredMessages {
  file: InboundFile;
  /** The rows just added are the file's with a greater id. It is 0 unless the file was stored before. */
  afterId: string;
  /** Never empty. */
  changes: MessageChange[];
}

/** How a feature learns of new and corrected messages. */
export interface MessageListener {
  /** Runs in the transaction that stores them, after the last. Queue work here: an error quarantines the file. */
  stored(tx: Transaction, messages: StoredMessages): Promise<void>;
  /** A sweep to wake after the commit. */
  wake?: string;
}

/** Stores the messages of DDS files, each once. */
@Injectable()
export class MessageStore {
  private readonly listeners: MessageListener[] = [];

  constructor(kinds: FileKinds) {
    kinds.define({
      name: DDS,
      recognises: (head) => head.includes('<FIXML'),
      lane: laneOf,
      load: (tx, parts, file) => this.load(tx, parts, file),
    });
  }

  /** Call from the feature's constructor. */
  listen(listener: MessageListener): void {
    this.listeners.push(listener);
  }

  private async load(tx: Transaction, parts: AsyncIterable<UnpackedFile>, file: InboundFile): Promise<Loaded> {
    const afterId = await makeWayFor(tx, file.id);
    const tally = new Tally();
    const found = new FindingList();
    for await (const part of parts) {
      await storePart(tx, part, file, tally, found).catch((error: unknown) => {
        if (error instanceof InputError) error.findings.splice(0, Infinity, ...within(part, error.findings));
        throw error;
      });
    }
    if (fileCounts(tally.counts).new >= MANY_MESSAGES) await renewStatistics(tx);

    const changes = tally.changes();
    const listeners = changes.length ? this.listeners : [];
    for (const listener of listeners) await listener.stored(tx, { file, afterId, changes });
    return {
      counts: tally.counts,
      findings: found.list(),
      businessDates: tally.businessDates(),
      members: tally.members(),
      wake: listeners.flatMap(({ wake }) => wake ?? []),
    };
  }
}

async function storePart(tx: Transaction, part: UnpackedFile, file: InboundFile, tally: Tally, found: FindingList) {
  for await (const rows of readRows(part.source)) {
    const versions = await storedVersions(tx, rows);
    const decisions = rows.headings.map((heading) => versions.decide(heading, file.id));
    const foreign = file.memberLimit && decisions.find((decision) => !isWithin(file.memberLimit, decision));
    if (foreign) throw new InputError(refusal(foreign), ...rows.findings.filter(isError).slice(0, 100));
    await writeDecisions(tx, rows, decisions, part.name);
    for (const decision of decisions) tally.add(decision);
    found.add(within(part, rows.findings));
  }
}

/** A limited key may add a price, but not change one that other members rely on. */
function isWithin(limit: string[] | null, { heading, rival }: Decision): boolean {
  if (rival && !concerns(rival.members, limit)) return false;
  return concerns(heading.members, limit) || Boolean(heading.identity && PUBLIC_TYPES.includes(heading.type));
}

function refusal({ heading: { type, line }, outcome, rival }: Decision): Finding {
  const fault =
    outcome === 'setAside'
      ? 'cannot be read, so it may be any member’s'
      : rival
        ? 'would correct one that is not for the members of this key alone'
        : 'names no member of this key';
  const message = `This message (${type}) ${fault}. Hand the file in with a key that is not limited to certain members.`;
  return findings.error('foreign-message', '', message, { line });
}

/** A line number means little without the file of a zip file that it counts in. */
const within = ({ name }: UnpackedFile, found: Finding[]): Finding[] =>
  name ? found.map((finding) => ({ ...finding, message: `In ${name}: ${finding.message}` })) : [...found];

/** By its first message. */
async function laneOf(head: Buffer): Promise<Lane> {
  try {
    for await (const [first] of readDds([head])) {
      const type = first && (first.record ? first.record.type : first.type);
      if (type) return ACKNOWLEDGEMENT_TYPES.includes(type) ? 'acknowledgements' : 'reports';
    }
  } catch (error) {
    if (!(error instanceof InputError)) throw error;
  }
  return 'reports';
}
