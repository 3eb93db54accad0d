import type { Counts } from '../files/counts.js';
import type { MessageStatus } from './dds-message.entity.js';
import type { Heading } from './rows.js';

export interface Version {
  /** Absent until it is stored. */
  id?: string;
  fileId: string;
  version: number;
  status: MessageStatus;
  digest: string | undefined;
  members: string[];
}

export interface Decision {
  heading: Heading;
  outcome: keyof Counts;
  /** The row to store. Absent for a repeat. */
  added?: Version;
  /** The version that was current when it came, unless it is new or a repeat. */
  rival?: Version;
}

/** The stored versions of some messages, and those that a file is about to add. */
export class Versions {
  private readonly known = new Map<string, Version[]>();

  constructor(stored: (Version & { identity: string })[]) {
    for (const version of stored) this.of(version.identity).push(version);
  }

  /**
   * Content that was ever stored is a repeat, so an old version that comes again undoes nothing. Of two versions, the one
   * from the file received later stands, even if the earlier file is stored last.
   */
  decide(heading: Heading, fileId: string): Decision {
    const { identity, digest, members } = heading;
    if (!identity)
      return { heading, outcome: 'setAside', added: { fileId, version: 1, status: 'set-aside', digest, members } };
    const versions = this.of(identity);
    if (versions.some((version) => version.digest === digest)) return { heading, outcome: 'repeated' };

    const rival = versions.find(({ status }) => status === 'current');
    const added: Version = { fileId, version: versions.length + 1, status: 'current', digest, members };
    versions.push(added);
    if (!rival) return { heading, outcome: 'new', added };
    const isOutdated = BigInt(rival.fileId) > BigInt(fileId);
    (isOutdated ? added : rival).status = 'superseded';
    return { heading, outcome: isOutdated ? 'outdated' : 'corrected', added, rival };
  }

  private of(identity: string): Version[] {
    const versions = this.known.get(identity) ?? [];
    this.known.set(identity, versions);
    return versions;
  }
}
