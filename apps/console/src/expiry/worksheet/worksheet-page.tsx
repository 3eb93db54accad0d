import { Button, Group, NativeSelect } from '@mantine/core';
import { Link, Navigate, useLocation, useNavigate } from 'react-router';
import { type BusinessDay, useBusinessDay } from '../../api/business-day.js';
import { urlOf } from '../../api/client.js';
import { useMay } from '../../api/session.js';
import { SendNow } from '../../batches/send-now.js';
import { DownloadButton } from '../../blocks/buttons.js';
import { MEMBER, SYMBOL, useFilters } from '../../blocks/filters.js';
import { Page } from '../../blocks/page.js';
import { Loaded } from '../../blocks/states.js';
import { Status } from '../../blocks/status.js';
import { usePathId } from '../../blocks/use-path-id.js';
import { weekdayOf } from '../../format/time.js';
import { HandInTables } from '../../positions/hand-in.js';
import { Counts } from './counts.js';
import { Declare } from './declare.js';
import { Grid } from './grid.js';
import { AssignmentRisks, Differences, Movements } from './outcomes.js';
import { type Expiry, isReported, useExpiry, useExpiryDates } from './sheet.js';
import { Books, BookWarnings, NoPositions } from './sources.js';
import { Verdict } from './verdict.js';

/** Leads to today's expiry, or else the last business date's, or else the next. */
export function ExpiriesPage() {
  const [day, dates, { search }] = [useBusinessDay(), useExpiryDates(), useLocation()];
  return (
    <Loaded query={day}>
      {({ businessDate }) => (
        <Loaded query={dates}>
          {(all) => (
            <Navigate
              replace
              to={`/expiries/${all.includes(businessDate) ? businessDate : (all[0] ?? businessDate)}${search}`}
            />
          )}
        </Loaded>
      )}
    </Loaded>
  );
}

export function WorksheetPage() {
  const date = usePathId();
  const { values, inputs, isNarrowed, clear } = useFilters([MEMBER, SYMBOL]);
  const { member, symbol } = values;
  const concern = new URLSearchParams(useLocation().search).get('concern') || 'positions';
  const [dayQuery, query] = [useBusinessDay(), useExpiry({ date, member })];
  const [day, expiry] = [dayQuery.data, query.data];
  const hasPositions = expiry && expiry.verdict !== 'no-positions';
  const isRecord = Boolean(day?.enforced && date < day.businessDate);
  const record = (format: string) => urlOf(`/v1/expiries/${date}/record`, { member, format });
  return (
    <Page
      title={expiry ? `Expiry of ${weekdayOf(date)} ${date}` : 'Expiry'}
      badge={isRecord && <Status of="passed">Passed: this is its record</Status>}
      about={
        <>
          To try a file and keep nothing, use the <Link to="/expiry">planner</Link>.
        </>
      }
      actions={
        <>
          <HandInTables />
          {hasPositions && !isRecord && (
            <>
              <SendNow />
              <Declare key={`${date} ${member}`} date={date} member={member} totals={expiry.totals} />
            </>
          )}
        </>
      }
    >
      <Group align="end" gap="xs">
        <DateChoice date={date} member={member} />
        {inputs}
        {isNarrowed && (
          <Button variant="subtle" onClick={clear}>
            Clear
          </Button>
        )}
        {hasPositions && (
          <Group ml="auto" gap="xs">
            <DownloadButton href={record('csv')}>Record as CSV</DownloadButton>
            <DownloadButton href={record('xlsx')}>Record as xlsx</DownloadButton>
          </Group>
        )}
      </Group>
      <Loaded query={query}>
        {(expiry) =>
          hasPositions ? (
            <Loaded query={dayQuery}>
              {(day) => <Worksheet {...{ expiry, day, member, symbol, concern, isRecord }} />}
            </Loaded>
          ) : (
            <NoPositions date={date} member={member} />
          )
        }
      </Loaded>
    </Page>
  );
}

function DateChoice({ date, member }: { date: string; member?: string }) {
  const navigate = useNavigate();
  const dates = [...new Set([date, ...(useExpiryDates().data ?? [])])].sort();
  return (
    <NativeSelect
      label="Expiry date"
      data={dates}
      value={date}
      onChange={({ target }) => void navigate(urlOf(`/expiries/${target.value}`, { member }))}
    />
  );
}

interface Props {
  expiry: Expiry;
  day: BusinessDay;
  member?: string;
  symbol?: string;
  concern: string;
  isRecord: boolean;
}

function Worksheet({ expiry, day, member, symbol, concern, isRecord }: Props) {
  const mayDecide = useMay()('POST /v1/expiries/{date}/decisions') && !isRecord;
  const shown = { date: expiry.date, member, symbol, reported: isReported(expiry) };
  const key = JSON.stringify([expiry.date, member, symbol, concern]);
  const hasOwnPanel = concern === 'differences' || concern === 'assignmentRisks';
  return (
    <>
      <Verdict expiry={expiry} day={day}>
        <Counts expiry={expiry} member={member} concern={concern} />
        <Books members={expiry.members} />
      </Verdict>
      <BookWarnings expiry={expiry} today={day.businessDate} />
      {(concern === 'differences' || (concern === 'positions' && expiry.totals.differences > 0)) && (
        <Differences key={`differences ${key}`} {...shown} />
      )}
      {!hasOwnPanel && <Grid key={key} {...shown} concern={concern} mayDecide={mayDecide} />}
      <AssignmentRisks key={`short ${key}`} {...shown} />
      <Movements key={`movements ${key}`} {...shown} />
    </>
  );
}
