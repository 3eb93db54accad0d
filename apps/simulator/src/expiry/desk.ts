import { writeElement, type XmlElement } from '#libs/files/fixml';
import type { Publication } from '../clearing/option-setup.js';
import type { House } from '../clearing/positions.js';
import type { Outbox } from '../outbox.js';
import { serial } from '../premises.js';
import type { SimulatorRecord } from '../record.js';
import { openingPosition, type Switches } from '../switches.js';
import { expire, type ExpiredPosition } from './expire.js';
import { assignmentReport, exerciseReport, positionReport, priceReport, productReport } from './reports.js';

const REPORTS = { products: productReport, positions: positionReport, prices: priceReport };

/** Publishes what the clearing house knows of options, and runs expiries. Each goes on record whole or not at all. */
export class OptionsDesk {
  constructor(
    private readonly record: SimulatorRecord,
    private readonly outbox: Outbox,
    private readonly switches: Switches,
    private readonly now: () => Date,
    private readonly log: (line: string) => void,
  ) {}

  publish({ businessDate, reports, symbols }: Publication): string[] {
    const house = this.houseOn(businessDate);
    return this.putOut(house, Object.fromEntries(reports.map((kind) => [kind, REPORTS[kind](house, symbols)])));
  }

  expire({ businessDate }: { businessDate: string }): ExpiredPosition[] {
    if (this.record.expiries.some((run) => run.businessDate === businessDate))
      throw new RangeError(`The expiry of ${businessDate} has been run already`);
    const house = this.houseOn(businessDate);
    const expired = expire(house, this.switches.secondDeclaration);
    const reports = {
      exercises: exerciseReport(house, expired),
      assignments: assignmentReport(house, expired),
      positions: positionReport(house),
    };
    this.putOut(house, reports, expired);
    return expired;
  }

  private houseOn(businessDate: string): House {
    return { ledger: this.record.ledger.draft(), businessDate, opening: (key) => openingPosition(this.switches, key) };
  }

  /** A report with no messages has no file. */
  private putOut(house: House, reports: Record<string, XmlElement[]>, positions?: ExpiredPosition[]): string[] {
    const { businessDate, ledger } = house;
    const prefix = `simulator-options-${serial(this.record.publications.length + 1)}`;
    const files = new Map(
      Object.entries(reports)
        .filter(([, messages]) => messages.length > 0)
        .map(([kind, messages]) => [`${prefix}-${kind}-${businessDate}.xml`, messages.map(writeElement)]),
    );
    const told = { at: this.now().toISOString(), businessDate, files: [...files.keys()], changes: ledger.changes() };
    this.outbox.publish(files, positions ? { entry: 'expiry', ...told, positions } : { entry: 'publication', ...told });
    for (const [name, messages] of files) this.log(`Put out ${name} (messages: ${messages.length})`);
    return told.files;
  }
}
