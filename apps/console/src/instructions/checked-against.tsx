import { Text } from '@mantine/core';
import type { Instruction, Schemas } from '../api/types.js';
import { Notice } from '../blocks/status.js';
import { useBooks } from '../positions/books.js';
import type { Submitted } from './types.js';

const ON_A_POSITION = ['exercise', 'do-not-exercise', 'expiring-exercise', 'spread'];
const TRANSFERS = ['account-transfer', 'cmta-transfer', 'position-adjustment'];

const actsOnPosition = (instruction: Instruction) =>
  ON_A_POSITION.includes(instruction.type) ||
  (TRANSFERS.includes(instruction.type) && 'positionEffect' in instruction && instruction.positionEffect === 'close');

/** Silence must not pass for a check that found nothing wrong. */
export function CheckedAgainst({ instruction, source }: { instruction: Instruction; source: string | null }) {
  if (source) return <Text c="dimmed">It was checked against {source}.</Text>;
  return (
    actsOnPosition(instruction) && (
      <Notice tone="attention">
        The positions of member {instruction.account.member} are not known, so this was not checked against them.
      </Notice>
    )
  );
}

/** The same for one that is stored. */
export function Unchecked({ of: { instruction, member, businessDate } }: { of: Submitted }) {
  const books = useBooks(businessDate);
  return books?.every((book) => book.member !== member) && <CheckedAgainst instruction={instruction} source={null} />;
}

/** The same for a file, whose verdicts do not name their members. */
export function UncheckedRows({ verdicts, businessDate }: { verdicts: Schemas['Verdict'][]; businessDate?: string }) {
  const books = useBooks(businessDate);
  if (!books || !verdicts.some(({ type }) => type && [...ON_A_POSITION, ...TRANSFERS].includes(type))) return null;
  if (!books.length)
    return <Notice tone="attention">No member's positions are known, so no row was checked against them.</Notice>;
  return (
    <Text c="dimmed">
      Positions are known for {books.map(({ member }) => member).join(', ')}. A row of any other member was not checked
      against any.
    </Text>
  );
}
