import { CENT, DOLLAR } from './money.js';
import type { Random } from './random.js';

export interface Security {
  readonly cusip: string;
  readonly symbol: string;
  readonly name: string;
  close: number;
}

const STARTS = 'AL BEL COR DUN EL FEN GAL HAR IS JUN KEL LOR MER NOR OR PEL QUIN RAV SOL TER UL VAN WES YAR ZEN'.split(
  ' ',
);
const ENDS = 'ADIA BROOK CREST DALE EXA FORD GATE HAVEN IVO LAND MONT NOVA ORA PORT RIDGE STONE TIS VIA WICK'.split(
  ' ',
);
const TRADES = 'AERO BANCORP CHEMICAL DEVICES ENERGY FOODS HEALTH LOGISTICS MINING NETWORKS REALTY STEEL'.split(' ');
const LETTERS = 'ABCDEFGHJKLMNPQRSTUVWXYZ';

export function checkDigit(base: string): number {
  const doubled = [...base].map((character, index) => parseInt(character, 36) * (index % 2 ? 2 : 1));
  return (10 - (doubled.reduce((sum, value) => sum + Math.floor(value / 10) + (value % 10), 0) % 10)) % 10;
}

/** Made-up listed companies and their closing prices. */
export class Market {
  readonly securities: Security[] = [];
  private readonly taken = new Set<string>();

  constructor(private readonly random: Random) {}

  /** Lists a new company, or with `like` the same company under a new CUSIP. */
  list(like?: Security): Security {
    const security = { ...(like ?? this.company()), cusip: this.unused(() => this.cusip()) };
    this.securities.push(security);
    return security;
  }

  delist(security: Security): void {
    this.securities.splice(this.securities.indexOf(security), 1);
  }

  moveCloses(): void {
    for (const security of this.securities) this.reprice(security, 0.97 + this.random.next() * 0.06);
  }

  reprice(security: Security, factor: number): void {
    security.close = Math.max(DOLLAR, Math.round((security.close * factor) / CENT) * CENT);
  }

  private company(): Omit<Security, 'cusip'> {
    const { random } = this;
    const words = [random.pick(STARTS), random.pick(ENDS), random.pick(TRADES)] as const;
    let symbol = words.map((word) => word[0]).join('');
    while (this.taken.has(symbol)) symbol += random.pick(LETTERS);
    this.taken.add(symbol);
    const close = Math.round(400 * 100 ** random.next()) * CENT;
    return { symbol, name: `${words[0]}${words[1]} ${words[2]} ${random.pick(['INC', 'CORP', 'CO'])}`, close };
  }

  private cusip(): string {
    const { random } = this;
    const issuer = String(random.between(100, 98_999)).padStart(5, '0') + random.pick(`0123456789${LETTERS}`);
    const base = `${issuer}${random.pick('11123')}0`;
    return `${base}${checkDigit(base)}`;
  }

  private unused(draw: () => string): string {
    let name = draw();
    while (this.taken.has(name)) name = draw();
    this.taken.add(name);
    return name;
  }
}
