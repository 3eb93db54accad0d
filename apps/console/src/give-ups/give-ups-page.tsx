import { BUSINESS_DATE, MEMBER } from '../blocks/filters.js';
import { SubjectLink } from '../blocks/links.js';
import { List } from '../blocks/list.js';
import { Page } from '../blocks/page.js';
import { Status } from '../blocks/status.js';
import { type Column, figureColumn, moneyColumn } from '../blocks/table.js';
import { Time } from '../blocks/time.js';
import { accountName, instrumentName, inWords } from '../format/words.js';
import { Responses } from './responses.js';
import type { GiveUp } from './terms.js';

const STATUSES: GiveUp['status'][] = ['waiting', 'responded', 'claimed', 'refused', 'cancelled', 'withdrawn'];

const TONES = {
  waiting: 'attention',
  responded: 'waiting',
  claimed: 'good',
  refused: 'quiet',
  cancelled: 'quiet',
  withdrawn: 'quiet',
} as const;

export const GiveUpStatus = ({ of }: { of: GiveUp['status'] }) => <Status of={of} tone={TONES[of]} />;

const COLUMNS: Column<GiveUp>[] = [
  { title: 'Id', kind: 'number', cell: ({ id }) => <SubjectLink subject="give-up" id={id} /> },
  { title: 'Status', cell: ({ status }) => <GiveUpStatus of={status} /> },
  { title: 'Allocation', cell: ({ allocationId }) => allocationId },
  { title: 'From', cell: ({ fromMember }) => fromMember },
  { title: 'To', cell: ({ member, account }) => accountName({ member, ...account }) },
  { title: 'Our side', cell: ({ side }) => side && inWords(side) },
  { title: 'Instrument', cell: ({ instrument }) => instrument && instrumentName(instrument) },
  figureColumn('Quantity', ({ quantity }) => quantity),
  moneyColumn('Price', ({ price }) => price),
  { title: 'Trade date', cell: ({ tradeDate }) => tradeDate },
  { title: 'Received', cell: ({ receivedAt }) => <Time at={receivedAt} /> },
  {
    title: 'Actions',
    kind: 'actions',
    cell: (giveUp) =>
      giveUp.status === 'waiting' ? (
        <Responses giveUp={giveUp} />
      ) : (
        <SubjectLink subject="instruction" id={giveUp.responseId}>
          Instruction {giveUp.responseId}
        </SubjectLink>
      ),
  },
];

export const GiveUpsPage = () => (
  <Page title="Give-ups" about="Trades that other members give up to us, to claim or refuse.">
    <List
      path="/v1/give-ups"
      label="Give-ups"
      filters={[{ name: 'status', choices: STATUSES, preset: 'waiting,responded' }, BUSINESS_DATE, MEMBER]}
      columns={COLUMNS}
      empty="No give-up waits for an answer."
    />
  </Page>
);
