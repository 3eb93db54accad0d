import type { BusinessDay } from '../api/business-day.js';
import { LinkButton } from '../blocks/buttons.js';
import { Loaded } from '../blocks/states.js';
import { useExpiry, useExpiryDates } from '../expiry/worksheet/sheet.js';
import { Verdict } from '../expiry/worksheet/verdict.js';

/** Today's expiry, and the last business date's if OCC's reports differ from it. */
export const Expiries = ({ day }: { day: BusinessDay }) =>
  useExpiryDates()
    .data?.filter((date) => date <= day.businessDate)
    .map((date) => <Expiry key={date} date={date} day={day} />);

function Expiry({ date, day }: { date: string; day: BusinessDay }) {
  const query = useExpiry({ date });
  const isToday = date === day.businessDate;
  if (query.isPending || query.data?.verdict === 'no-positions' || (!isToday && !query.data?.totals.differences))
    return null;
  return (
    <Loaded query={query}>
      {(expiry) => (
        <Verdict expiry={expiry} day={day}>
          <LinkButton to={`/expiries/${date}`} route="GET /v1/expiries/{date}">
            {isToday ? "Today's expiry" : `Expiry of ${date}`}
          </LinkButton>
        </Verdict>
      )}
    </Loaded>
  );
}
