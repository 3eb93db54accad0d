// What OCC will exercise of an expiring position, and the declaration that makes it exercise what is wanted.
import type { SecondDeclaration } from '#libs/occ/screening';

export type DeclarationType = 'do-not-exercise' | 'expiring-exercise';

/** A DNED counts what is not exercised, and an EED what is. */
export interface Declared {
  type: DeclarationType;
  quantity?: number;
  all?: boolean;
}

export interface Outcome {
  /** Null where it cannot be known. */
  willExercise: number | null;
  /** Another close could change it. */
  dependsOnPrice: boolean;
}

/** `declarations` are the live ones, oldest first. */
export function outcomeOf(
  available: number,
  isInTheMoney: boolean | null,
  declarations: Declared[],
  second: SecondDeclaration,
): Outcome {
  const [ifIn, ifOut] = [true, false].map((isIn) =>
    agreed(readingsOf(declarations, second).map((one) => under(one, available, isIn))),
  );
  const dependsOnPrice = ifIn !== ifOut;
  if (isInTheMoney === null) return { willExercise: dependsOnPrice ? null : (ifIn ?? null), dependsOnPrice };
  return { willExercise: (isInTheMoney ? ifIn : ifOut) ?? null, dependsOnPrice };
}

const agreed = (outcomes: number[]): number | null => (new Set(outcomes).size === 1 ? (outcomes[0] ?? null) : null);

function under(declaration: Declared | undefined, available: number, isInTheMoney: boolean): number {
  const named = declaration?.all ? available : Math.min(declaration?.quantity ?? 0, available);
  if (declaration?.type === 'expiring-exercise') return named;
  return isInTheMoney ? available - named : 0;
}

/** Each single declaration that the live ones may come to at OCC. Nothing says which of a DNED and an EED stands. */
function readingsOf(declarations: Declared[], second: SecondDeclaration): (Declared | undefined)[] {
  if (declarations.length < 2) return [declarations[0]];
  return [...new Set(declarations.map(({ type }) => type))].flatMap((type) => {
    const alike = declarations.filter((declaration) => declaration.type === type);
    const added = {
      type,
      all: alike.some(({ all }) => all),
      quantity: alike.reduce((sum, { quantity = 0 }) => sum + quantity, 0),
    };
    return { adds: [added], replaces: [alike.at(-1)], unknown: [added, alike.at(-1)] }[second];
  });
}

/** For a position that has none yet. Without `isInTheMoney`, it is the one that holds at any close. */
export function declarationFor(
  available: number,
  wanted: number,
  isInTheMoney: boolean | null,
): (Declared & { quantity: number }) | null {
  if (!available || wanted > available) return null;
  if (isInTheMoney !== null && wanted === (isInTheMoney ? available : 0)) return null;
  const isAbandoning = isInTheMoney ?? wanted === 0;
  return isAbandoning
    ? { type: 'do-not-exercise', quantity: available - wanted }
    : { type: 'expiring-exercise', quantity: wanted };
}
