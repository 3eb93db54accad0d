import { FindingList } from '#libs/base/findings';
import type { SecondDeclaration } from '#libs/occ/screening';
import { findings } from './codes.js';
import type { Decision } from './decide.js';
import type { LiveDeclaration } from './line.js';
import { outcomeOf } from './outcome.js';
import { type Plan, totalsOf } from './plan.js';

/** The plan, given what has been declared already. A position that has a declaration never gets a second. */
export function withDeclarations(
  plan: Plan,
  declaredOn: (position: Decision) => LiveDeclaration[],
  second: SecondDeclaration,
) {
  const found = new FindingList();
  found.add(plan.findings);
  const positions = plan.positions.map((position) => {
    const { long, automatic, wanted, doubt, sheet, row, line } = position;
    const declarations = declaredOn(position);
    const isInTheMoney = doubt === 'adjusted-contract' ? null : automatic > 0;
    const { willExercise } = outcomeOf(long, isInTheMoney, declarations, second);
    if (declarations.length && willExercise !== wanted) {
      const outcome =
        willExercise === null ? 'what OCC will exercise is not known' : `OCC will exercise ${willExercise}`;
      const message = `With instruction ${declarations.map(({ id }) => id).join(' and ')}, ${outcome}, and ${wanted} should be. Cancel that declaration if it has not left, or else call OCC.`;
      found.add([findings.warning('already-declared', 'wanted', message, { sheet, row, line })]);
    }
    return { ...position, declaration: declarations.length ? null : position.declaration, declarations, willExercise };
  });
  const conflicts = positions.filter(
    ({ declarations, willExercise, wanted }) => declarations.length && willExercise !== wanted,
  ).length;
  return {
    ...plan,
    positions,
    totals: { ...totalsOf(positions, plan.totals.short), conflicts },
    findings: found.list(),
  };
}
