import { Injectable } from '@nestjs/common';
import { DataSource, Not, Raw } from 'typeorm';
import type { UnpackedFile } from '#libs/files/text';
import { Archive } from '../../platform/archive/archive.service.js';
import { Clock } from '../../platform/calendar/clock.js';
import { Pgp } from '../../platform/connections/pgp.service.js';
import { inTurn } from '../../platform/database/in-turn.js';
import { lock, type Transaction } from '../../platform/database/sql.js';
import { ExceptionsService } from '../../platform/exceptions/exceptions.service.js';
import { conflict } from '../../platform/http/problem.js';
import { Sweeps } from '../../platform/jobs/sweeps.service.js';
import { Journal } from '../../platform/journal/journal.service.js';
import { FileKinds, type Withdrawn } from './file-kinds.service.js';
import { FileLoader, laneLock, partsOf } from './file-loader.service.js';
import { kinds } from './files.exceptions.js';
import { InboundFile } from './inbound-file.entity.js';
import { Reception } from './reception.service.js';

/** Takes back a file that came by mistake, in one transaction. Its bytes stay in the archive. */
@Injectable()
export class Withdrawals {
  constructor(
    private readonly db: DataSource,
    private readonly kinds: FileKinds,
    private readonly reception: Reception,
    private readonly loader: FileLoader,
    private readonly archive: Archive,
    private readonly pgp: Pgp,
    private readonly exceptions: ExceptionsService,
    private readonly journal: Journal,
    private readonly sweeps: Sweeps,
    private readonly clock: Clock,
  ) {}

  async withdraw(id: string, actor: string, reason: string): Promise<void> {
    const { again = [], wake = [] } = await inTurn(this.db, laneLock('reports'), async (tx) => {
      // A file of either lane may repeat or correct a message of this one.
      await lock(tx, laneLock('acknowledgements'));
      const file = await tx.findOneOrFail(InboundFile, { where: { id }, lock: { mode: 'for_no_key_update' } });
      const withdrawn = await this.undo(tx, file, actor, reason);
      await this.record(tx, file, actor, reason, withdrawn);
      for (const other of withdrawn.again ?? []) await this.reception.requeue(tx, other, actor, {});
      return withdrawn;
    });
    for (const file of again) await this.loader.finish({ ...file, status: 'received' });
    for (const sweep of wake) await this.sweeps.wake(sweep);
  }

  private async undo(tx: Transaction, file: InboundFile, actor: string, reason: string): Promise<Withdrawn> {
    const { id, status } = file;
    const kind = this.kinds.get(file.kind);
    if (status === 'withdrawn') throw conflict(`File ${id} is already withdrawn.`);
    if (status === 'received') throw conflict(`File ${id} is still to be stored. Withdraw it once that is done.`);
    if (!kind.withdraw) throw conflict(`File ${id} is of the kind ${kind.name}, which cannot be withdrawn.`);
    const counts = Raw((column) => `(${column} ->> 'repeated')::integer > 0`);
    const repeaters = await tx.find(InboundFile, {
      where: { id: Not(id), kind: kind.name, status: 'stored', counts },
      order: { id: 'ASC' },
    });
    return kind.withdraw(tx, { file, actor, reason, repeaters, read: (other) => this.read(tx, other) });
  }

  private async *read(tx: Transaction, { name, sha256 }: InboundFile): AsyncGenerator<UnpackedFile> {
    const bytes = await this.archive.spoolOurOwn(name, this.archive.read(sha256, tx));
    let content = bytes;
    try {
      content = await this.pgp.contentOf(bytes);
      yield* partsOf(content);
    } finally {
      if (content !== bytes) await content.close();
      await bytes.close();
    }
  }

  private async record(tx: Transaction, { id, name }: InboundFile, actor: string, reason: string, done: Withdrawn) {
    const { undone, notUndone } = done;
    const withdrawal = { by: actor, at: this.clock.now().toISOString(), undone, notUndone };
    await tx.update(InboundFile, { id }, { status: 'withdrawn', reason, withdrawal });
    const change = { subject: 'dds-file', subjectId: id, action: 'withdrawn', member: null, reason };
    await this.journal.record(tx, actor, { ...change, data: { name, undone, notUndone } });
    for (const kind of ['dds-file-quarantined', 'dds-messages-set-aside'] as const)
      await this.exceptions.resolve(tx, kinds[kind], [id], actor);
    // With the time, so that a second withdrawal of the file is not hushed by a dismissal after the first.
    const causes = notUndone.map((each) => ({
      ...each,
      key: `${id} ${each.subject} ${each.subjectId} ${withdrawal.at}`,
    }));
    await this.exceptions.raise(tx, kinds['withdrawal-incomplete'], causes);
  }
}
