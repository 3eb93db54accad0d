import { Injectable } from '@nestjs/common';
import { type Finding, InputError } from '#libs/base/findings';
import { peek, unpack, type UnpackedFile } from '#libs/files/text';
import type { SpooledFile } from '../../platform/archive/spooled-file.js';
import type { Transaction } from '../../platform/database/sql.js';
import type { Counts } from './counts.js';
import type { InboundFile, Lane } from './inbound-file.entity.js';
import type { Withdrawal } from './withdrawal.js';

/** The kind of whatever no other kind knows. */
export const DDS = 'dds';

const HEAD_BYTES = 2 ** 16;

/** A kind of file that is pulled or handed in. Archiving, repeats, quarantine and reprocessing are done for it. */
export interface FileKind {
  /** The file's `kind` in the API. */
  name: string;
  /** By up to 64 KiB from its start, unpacked. */
  recognises(head: Buffer): boolean;
  /** It says how things stand now, so the same bytes count each time that they come. `dds_files` must let them in twice. */
  neverRepeats?: true;
  /** `reports` by default. */
  lane?(head: Buffer): Promise<Lane>;
  /**
   * Stores the content: one part, or each file of a zip file. Throwing InputError undoes it all and quarantines the file.
   * A file with something set aside may be loaded again.
   */
  load(tx: Transaction, parts: AsyncIterable<UnpackedFile>, file: InboundFile): Promise<Loaded>;
  /** Takes the content out again, while no other file is being stored. Without it, the kind cannot be withdrawn. */
  withdraw?(tx: Transaction, withdrawing: Withdrawing): Promise<Withdrawn>;
}

export interface Withdrawing {
  file: InboundFile;
  actor: string;
  reason: string;
  /** The other files of its kind that had repeats, which may have been of its content. Oldest first. */
  repeaters: InboundFile[];
  read: (file: InboundFile) => AsyncIterable<UnpackedFile>;
}

export interface Withdrawn extends Pick<Withdrawal, 'undone' | 'notUndone'> {
  /** Files to store again, since they repeated what is now gone. */
  again?: InboundFile[];
  wake?: string[];
}

export interface Loaded {
  /** By type of record. Anything `setAside` raises an exception for the file. */
  counts: Record<string, Partial<Counts>>;
  /** Messages and lines that are no record, though nothing is wrong with them, by reason. */
  passedOver?: Record<string, number>;
  findings: Finding[];
  businessDates?: string[];
  /**
   * The members that its records name, a group for each: a limited key hands in or reads the file only if it has one
   * member of every group. Left out, no limited key does.
   */
  members?: string[][];
  /** Sweeps to wake after the commit. */
  wake?: string[];
}

@Injectable()
export class FileKinds {
  private readonly kinds = new Map<string, FileKind>();

  /** Call from the feature's constructor. */
  define(kind: FileKind): void {
    this.kinds.set(kind.name, kind);
  }

  get(name: string): FileKind {
    const kind = this.kinds.get(name);
    if (!kind) throw new Error(`No kind of file is named ${name}`);
    return kind;
  }

  /** Tells a file by its content, unless its kind is given. */
  async sort(file: SpooledFile, given?: string): Promise<Pick<InboundFile, 'kind' | 'lane'>> {
    const head = await headOf(file);
    const kind = this.get(given ?? this.recognise(head) ?? DDS);
    return { kind: kind.name, lane: (await kind.lane?.(head)) ?? 'reports' };
  }

  /** The kind to load a file as. One that nothing knew when it came may be known since an upgrade. */
  async reconsider(file: SpooledFile, kind: string): Promise<FileKind> {
    return this.get(kind === DDS ? (this.recognise(await headOf(file)) ?? DDS) : kind);
  }

  private recognise(head: Buffer): string | undefined {
    if (this.get(DDS).recognises(head)) return DDS;
    return [...this.kinds.values()].find((kind) => kind.recognises(head))?.name;
  }
}

/** Empty for an archive that cannot be opened: loading it reports why. */
async function headOf(file: SpooledFile): Promise<Buffer> {
  try {
    for await (const { source } of unpack(file.read())) return (await peek(source, HEAD_BYTES)).head;
  } catch (error) {
    if (!(error instanceof InputError)) throw error;
  }
  return Buffer.alloc(0);
}
