import { Stack, Text } from '@mantine/core';
import type { Finding, Instruction, Schemas } from '../api/types.js';
import { Figures } from '../blocks/facts.js';
import { Notice, NotKnown, type Tone } from '../blocks/status.js';
import type { Column } from '../blocks/table.js';
import { counted, dollars, figure, grossSum, money } from '../format/numbers.js';
import { joined } from '../format/words.js';

type Stake = NonNullable<Schemas['Stake']>;

interface Staked {
  stake?: Stake | null;
  findings: Finding[];
}

/** Red is for what the server warns of, so the firm's own amount decides what is large. */
export function toneOfStakes(all: Staked[]): Tone {
  if (all.some(({ findings }) => findings.some(({ code }) => code === 'gives-up-value' || code === 'takes-loss')))
    return 'bad';
  return all.some(({ stake }) => stake && (stake.valueGivenUp === null || stake.lossTaken === null))
    ? 'attention'
    : 'quiet';
}

const known = <Value,>(value: Value | null, write: (value: Value) => string) =>
  value === null ? <NotKnown /> : write(value);

const size = (amount: string) => grossSum([amount]);

/** What one exercise or declaration decides. */
export function StakeNotice({ of }: { of: Staked & { instruction: Instruction } }) {
  if (!of.stake) return null;
  const { contracts, shares, cash, valueGivenUp, lossTaken, close } = of.stake;
  const isForgone = of.instruction.type === 'do-not-exercise';
  const sharesAre = isForgone ? 'Shares forgone' : shares?.startsWith('-') ? 'Shares to deliver' : 'Shares to receive';
  const cashIs = cash === null ? 'Cash' : cash.startsWith('-') ? 'Cash to pay' : 'Cash to receive';
  return (
    <Notice tone={toneOfStakes([of])}>
      <Stack gap={4}>
        <Figures
          of={{
            [of.instruction.type === 'expiring-exercise' ? 'Contracts that it settles' : 'Contracts']: known(
              contracts,
              figure,
            ),
            [sharesAre]: known(shares && size(shares), figure),
            ...(!isForgone && { [cashIs]: known(cash && size(cash), dollars) }),
            ...((isForgone || valueGivenUp !== '0') && { 'Value given up': known(valueGivenUp, dollars) }),
            ...(lossTaken !== '0' && { 'Loss taken': known(lossTaken, dollars) }),
          }}
        />
        <Text>
          {close
            ? `At ${close.source === 'occ' ? "OCC's close" : 'an estimated close'} of ${money(close.close)} for ${close.symbol} on ${close.date}.`
            : 'There is no close to value it by.'}
        </Text>
      </Stack>
    </Notice>
  );
}

/** What many decide together. A sum says how many it leaves out. */
export function StakeTotals({ of }: { of: Staked[] }) {
  const stakes = of.flatMap(({ stake }) => stake ?? []);
  if (!stakes.length) return null;
  function total(name: Exclude<keyof Stake, 'close'>, write: (sum: string) => string) {
    const values = stakes.flatMap((stake) => stake[name] ?? []);
    if (!values.length) return <NotKnown />;
    const missing = stakes.length - values.length;
    return (
      <>
        {write(grossSum(values))} {missing > 0 && <div className="caption">and {figure(missing)} not known</div>}
      </>
    );
  }
  return (
    <Notice tone={toneOfStakes(of)}>
      <Figures
        of={{
          Contracts: total('contracts', figure),
          'Shares concerned': total('shares', figure),
          'Value given up': total('valueGivenUp', dollars),
          'Loss taken': total('lossTaken', dollars),
        }}
      />
    </Notice>
  );
}

/** For a row of a table. */
export function StakeLine({ of: { contracts, shares, valueGivenUp, lossTaken } }: { of: Stake }) {
  const cost = joined(
    [
      (valueGivenUp === null || lossTaken === null) && 'cost not known',
      Number(valueGivenUp) && `gives up ${dollars(valueGivenUp ?? '')}`,
      Number(lossTaken) && `loses ${dollars(lossTaken ?? '')}`,
    ],
    ', ',
  );
  return (
    <div>
      {contracts === null ? 'Contracts not known' : counted(contracts, 'contract')},{' '}
      {shares === null ? 'shares not known' : `${figure(size(shares))} shares`}
      {cost && (
        <>
          , <b>{cost}</b>
        </>
      )}
    </div>
  );
}

export const STAKE_COLUMN: Column<Staked> = {
  title: 'At stake',
  kind: 'prose',
  cell: ({ stake }) => stake && <StakeLine of={stake} />,
};
