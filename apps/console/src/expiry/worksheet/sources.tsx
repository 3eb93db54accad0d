import { List, Text } from '@mantine/core';
import { Link } from 'react-router';
import { Panel } from '../../blocks/page.js';
import { Notice } from '../../blocks/status.js';
import { bookName } from '../../positions/books.js';
import { type Expiry, isReported, type Sheet } from './sheet.js';

/** Which book each member's positions are taken from. */
export const Books = ({ members }: Pick<Expiry, 'members'>) => (
  <Text c="dimmed">
    {members.map(
      ({ member, source, positionsDate }) =>
        `Member ${member}: ${source ? bookName(source, positionsDate) : 'no positions known'}. `,
    )}
  </Text>
);

/** Before the day itself, every book is of an earlier day, and that is no news. */
export function BookWarnings({ expiry, today }: { expiry: Expiry; today: string }) {
  const { date, members } = expiry;
  const due = date < today ? date : today;
  return members.map(({ member, source, positionsDate, reported }) => {
    if (isReported(expiry) && !reported)
      return (
        <Notice key={member} tone="attention">
          OCC has not yet reported the exercises or assignments of member {member}.
        </Notice>
      );
    if (reported || !source || !positionsDate || positionsDate >= due) return null;
    return (
      <Notice key={member} tone={source === 'firm' ? 'bad' : 'attention'}>
        <b>The positions of member {member} are of an earlier day.</b> {bookName(source, positionsDate)} lacks the
        trades since.
        {date >= today && " Hand in today's positions: decisions are kept."}
      </Notice>
    );
  });
}

export const NoPositions = ({ date, member }: Sheet) => (
  <Panel title={`No position ${member ? `of member ${member} ` : ''}is known to expire on ${date}`}>
    <Text>
      The worksheet fills itself from two tables. A submitter hands them in at the top of this page, through the API, or
      in the inbound folder.
    </Text>
    <List type="ordered" size="sm" spacing={4}>
      <List.Item>
        <b>Positions:</b> member, account type, symbol, kind, contract date, strike, long and short. Without a table,
        OCC's last position report is used.
      </List.Item>
      <List.Item>
        <b>Prices:</b> each underlying's symbol and close. They are estimates until OCC's own closes come.
      </List.Item>
    </List>
    <Text>
      See the <Link to="/positions">positions that are known</Link>.
    </Text>
  </Panel>
);
