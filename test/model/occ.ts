// The test's own OCC. It knows only what it finds in the outbound folder, and reads that without the product's readers.
import { existsSync, readdirSync, readFileSync, renameSync, rmSync } from 'node:fs';
import { join } from 'node:path';
import { answer } from '../answers/office.js';

const attribute = (xml, name) => new RegExp(` ${name}="([^"]*)"`).exec(xml)?.[1];

/** A declaration has no room for a remark, so each of a member's has a quantity of its own. */
export const declarationTag = (member, quantity) => `${member} declares ${quantity}`;

function tagOf(fixml) {
  if (fixml.startsWith('<AllocInstrctn')) return attribute(fixml, 'ID');
  return attribute(fixml, 'Txt') ?? declarationTag(/ ID="(\d{5})"/.exec(fixml)![1], attribute(fixml, 'Long'));
}

const STAT = { accepted: '0', rejected: '2', cancelled: '12' };

export class Occ {
  constructor(private readonly folder: string) {}

  get isReachable() {
    return existsSync(this.folder);
  }

  cutOff() {
    renameSync(this.folder, `${this.folder}-away`);
  }

  mend() {
    renameSync(`${this.folder}-away`, this.folder);
  }

  /** Takes the files away, as OCC does, and reads them in the order of their names. */
  collect() {
    const names = this.isReachable ? readdirSync(this.folder).filter((name) => !name.startsWith('.')) : [];
    return names.sort().map((name) => {
      const path = join(this.folder, name);
      const bytes = readFileSync(path);
      rmSync(path);
      const lines = bytes.toString().split('\n');
      const messages = lines.flatMap((fixml, index) =>
        /^<(PosMntReq|AllocInstrctn) /.test(fixml) ? { fixml, tag: tagOf(fixml), line: index + 1 } : [],
      );
      return { name, bytes, messages };
    });
  }

  /** It does not echo the remark, so nothing in an answer tells identical instructions apart. */
  report({ arrival, member }, outcome, now, serial) {
    const TxnTm = new Date(now.getTime() + serial).toISOString();
    return answer(arrival, { RptID: `${member}-${serial}`, Stat: STAT[outcome], Txt: undefined, TxnTm });
  }
}
