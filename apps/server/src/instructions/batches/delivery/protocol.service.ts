import { Injectable } from '@nestjs/common';
import type { Transport } from '#libs/files/transport';
import { Connections } from '../../../platform/connections/connections.service.js';
import { isDirect, mayBeWhole } from '../records/batch.entity.js';
import { BatchesSettings } from '../records/batches.settings.js';
import { ByRename } from './by-rename.service.js';
import type { ClaimedBatch } from './claims.service.js';
import { Contents } from './contents.service.js';
import { Direct } from './direct.service.js';
import { ifRefused, withdraw } from './far-side.js';
import { Progress } from './progress.service.js';

/**
 * One attempt at a batch, in either way of delivery.
 *
 * A far side may take any file the moment it is whole, whatever its name. So "renaming" is committed before the end of
 * a file is written: a `pending` batch has no whole copy anywhere, and may be uploaded, repacked or given up. A batch
 * leaves "renaming" for another upload only when that copy is known to be harmless, or on an operator's word.
 */
@Injectable()
export class Protocol {
  constructor(
    private readonly connections: Connections,
    private readonly contents: Contents,
    private readonly byRename: ByRename,
    private readonly direct: Direct,
    private readonly progress: Progress,
    private readonly settings: BatchesSettings,
  ) {}

  async attempt(batch: ClaimedBatch): Promise<unknown> {
    if (batch.status === 'pending') return this.deliver(batch);
    if (batch.status !== 'renaming') return this.connections.use('outbound', (outbound) => this.tidy(outbound, batch));
    if (batch.location !== this.connections.location('outbound')) {
      const reason = `It was at its last step at ${batch.location}, which is no longer the outbound URL.`;
      return this.progress.unconfirmed(batch, reason, { mayHaveLeftover: batch.mayHaveLeftover });
    }
    return (isDirect(batch) ? this.direct : this.byRename).recover(batch);
  }

  private deliver(claimed: ClaimedBatch): Promise<unknown> {
    return this.connections.use('outbound', async (outbound) => {
      if (claimed.mayHaveLeftover) {
        const wasThere = await withdraw(outbound, claimed).catch(mayBeWhole(claimed) ? undefined : ifRefused);
        if (!wasThere && mayBeWhole(claimed))
          return this.progress.unconfirmed(claimed, 'Its temporary file has gone. OCC may have collected it.');
        if (!(await this.progress.mayLeave(claimed))) return this.progress.withdrawn(claimed);
      }
      const named = claimed.uploadStage === 'opened' ? await this.progress.renumbered(claimed) : claimed;
      if (named) await this.progress.keepNamesInOrder(named);
      const batch = named && (await this.contents.prepare(named));
      return (
        batch && (this.settings.batches.delivery === 'direct' ? this.direct : this.byRename).deliver(outbound, batch)
      );
    });
  }

  private async tidy(outbound: Transport, batch: ClaimedBatch): Promise<void> {
    // A mailbox that forbids removing would be asked for ever.
    const wasThere = await withdraw(outbound, batch).catch(
      this.settings.batches.delivery === 'direct' ? ifRefused : undefined,
    );
    await this.progress.tidied(batch, { wasThere: wasThere ?? false });
  }
}
