import { Injectable } from '@nestjs/common';
import { FindingList, type Finding, InputError, isError } from '#libs/base/findings';
import type { UnpackedFile } from '#libs/files/text';
import { readDds } from '#libs/occ/dds';
import type { Transaction } from '../../platform/database/sql.js';
import { findings } from '../files/codes.js';
import { fileCounts } from '../files/counts.js';
import { DDS, FileKinds, type Loaded, type Withdrawing, type Withdrawn } from '../files/file-kinds.service.js';
import type { InboundFile, Lane } from '../files/inbound-file.entity.js';
import { keepToMembers, makeWayFor, renewStatistics, storedVersions, writeDecisions } from './message-rows.js';
import { ACKNOWLEDGEMENT_TYPES, PUBLIC_TYPES } from './message-types.js';
import { readRows } from './read-rows.js';
import type { Heading } from './rows.js';
import { type MessageChange, Tally } from './tally.js';
import type { Decision } from './versions.js';
import { type MessageGroup, withdrawMessages } from './withdrawn-messages.js';

const MANY_MESSAGES = 50_000;

export interface StoredMessages {
  file: InboundFile;
  /** The rows just added are the file's with a greater id. It is 0 unless the file was stored before. */
  afterId: string;
  /** Never empty. */
  changes: MessageChange[];
}

export interface WithdrawnMessages extends Pick<Withdrawing, 'file' | 'actor' | 'reason'> {
  /** The groups of messages that the file had a part in, and those of the versions that are current again. */
  groups: MessageGroup[];
}

/** How a feature learns of new, corrected and withdrawn messages. */
export interface MessageListener {
  /** Runs in the transaction that stores them, after the last. Queue work here: an error quarantines the file. */
  stored(tx: Transaction, messages: StoredMessages): Promise<void>;
  /** Runs in the transaction that withdraws a file, once its messages are `withdrawn` or have moved to another file. */
  withdrawn(tx: Transaction, messages: WithdrawnMessages): Promise<Withdrawn | void>;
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
      withdraw: (tx, withdrawing) => this.withdraw(tx, withdrawing),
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
    if (file.memberLimit) await keepToMembers(tx, file.id, afterId, file.memberLimit);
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

  private async withdraw(tx: Transaction, withdrawing: Withdrawing): Promise<Withdrawn> {
    const { groups, again, undone } = await withdrawMessages(tx, withdrawing);
    const results: Withdrawn[] = [{ undone, notUndone: [] }];
    for (const listener of this.listeners) {
      const result = await listener.withdrawn(tx, { ...withdrawing, groups });
      if (result) results.push(result);
    }
    return {
      undone: Object.fromEntries(results.flatMap((result) => Object.entries(result.undone))),
      notUndone: results.flatMap(({ notUndone }) => notUndone),
      again,
      wake: this.listeners.flatMap(({ wake }) => wake ?? []),
    };
  }
}

async function storePart(tx: Transaction, part: UnpackedFile, file: InboundFile, tally: Tally, found: FindingList) {
  for await (const rows of readRows(part.source)) {
    const versions = await storedVersions(tx, rows);
    const decisions = rows.headings.map((heading) => versions.decide(keptTo(file.memberLimit, heading), file));
    const foreign =
      file.memberLimit && decisions.find(({ heading, oversteps }) => oversteps || !heading.members.length);
    if (foreign) throw new InputError(refusal(foreign), ...rows.findings.filter(isError).slice(0, 100));
    await writeDecisions(tx, rows, decisions, part.name);
    for (const decision of decisions) tally.add(decision);
    found.add(within(part, rows.findings));
  }
}

const keptTo = (limit: string[] | null, heading: Heading): Heading =>
  limit ? { ...heading, members: heading.members.filter((member) => limit.includes(member)) } : heading;

function faultOf({ heading: { type, members }, outcome }: Decision): string {
  if (outcome === 'setAside') return 'cannot be read, so it may be any member’s';
  if (PUBLIC_TYPES.includes(type)) return 'is one that every member relies on';
  return members.length
    ? 'would correct one that is not for the members of this key alone'
    : 'names no member of this key';
}

function refusal(decision: Decision): Finding {
  const { type, line } = decision.heading;
  const fault = faultOf(decision);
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
