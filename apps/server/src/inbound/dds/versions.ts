import { concerns, covers } from '../files/audience.js';
import type { Counts } from '../files/counts.js';
import type { InboundFile } from '../files/inbound-file.entity.js';
import type { MessageStatus } from './dds-message.entity.js';
import type { MessageType } from './message-types.js';
import type { Heading } from './rows.js';

export interface Version {
  /** Absent until it is stored. */
  id?: string;
  type: MessageType;
  fileId: string;
  version: number;
  status: MessageStatus;
  digest: string | undefined;
  members: string[];
  /** That of its file. Null for the firm's own copy. */
  memberLimit: string[] | null;
}

export interface Decision {
  heading: Heading;
  outcome: keyof Counts;
  /** The row to store. Absent for a repeat. */
  added?: Version;
  /** The versions that it takes the place of. */
  replaced: Version[];
  /** Its copies that were kept as `other`, and are now its superseded versions. */
  retyped?: Version[];
  /** The firm had a version of its own before this one came. */
  wasVouched?: boolean;
  /** A limited key would change what counts for other members. */
  oversteps?: boolean;
}

type Source = Pick<InboundFile, 'id' | 'memberLimit'>;

/** The stored versions of some messages, and those that a file is about to add. */
export class Versions {
  private readonly known = new Map<string, Version[]>();

  constructor(stored: (Version & { identity: string })[]) {
    for (const version of stored) this.of(version.identity).push(version);
  }

  /**
   * Content that was ever stored is a repeat, so an old version that comes again undoes nothing. Of two versions, the one
   * from the file received later stands, even if the earlier file is stored last.
   *
   * A limited key's copy never stands in the way of the firm's, and stands beside those of keys with other members.
   */
  decide(heading: Heading, file: Source): Decision {
    const retyped = this.retype(heading, file);
    const decision = this.weigh(heading, file, retyped?.[0]?.fileId ?? file.id);
    decision.retyped = retyped;
    return decision;
  }

  /** As versions of the same message, they can be found from it, and are current again if its file is withdrawn. */
  private retype({ identity, former }: Heading, { memberLimit }: Source): Version[] | undefined {
    const stored = former && this.known.get(former.identity);
    if (!identity || !stored) return undefined;
    const copies = stored.filter(({ status, members }) => status === 'current' && covers(memberLimit, members));
    for (const copy of copies) Object.assign(copy, { status: 'superseded', version: this.of(identity).push(copy) });
    return copies;
  }

  private weigh(heading: Heading, { id: fileId, memberLimit }: Source, firstCameIn: string): Decision {
    const { type, identity, digest, members } = heading;
    const added: Version = { type, fileId, version: 1, status: 'set-aside', digest, members, memberLimit };
    if (!identity) return { heading, outcome: 'setAside', added, replaced: [] };
    const versions = this.of(identity);
    const live = versions.filter(
      (each) => each.status !== 'withdrawn' && (!each.memberLimit || concerns(each.members, memberLimit)),
    );
    const vouched = live.filter((each) => !each.memberLimit);
    const peers = memberLimit ? live : vouched;
    if (peers.some((each) => each.digest === digest && covers(each.members, members)))
      return { heading, outcome: 'repeated', replaced: [] };

    const rivals = live.filter(({ status }) => status === 'current');
    const isOwn = (each: Version) => covers(memberLimit, each.members) || covers(memberLimit, each.memberLimit);
    const facts = { heading, added, wasVouched: vouched.length > 0, oversteps: ![...rivals, ...vouched].every(isOwn) };
    const isOutdated = rivals.length > 0 && peers.some((each) => BigInt(each.fileId) > BigInt(firstCameIn));
    added.version = versions.push(added);
    added.status = isOutdated ? 'superseded' : 'current';
    if (isOutdated) return { ...facts, outcome: 'outdated', replaced: [] };
    for (const rival of rivals) rival.status = 'superseded';
    return { ...facts, outcome: rivals.some((each) => each.digest !== digest) ? 'corrected' : 'new', replaced: rivals };
  }

  private of(identity: string): Version[] {
    const versions = this.known.get(identity) ?? [];
    this.known.set(identity, versions);
    return versions;
  }
}
