import { Link } from 'react-router';
import { useBusinessDay } from '../api/business-day.js';
import { queries } from '../api/client.js';
import { SendNow } from '../batches/send-now.js';
import { Rows } from '../blocks/list.js';
import { Page, Panel, Split } from '../blocks/page.js';
import { Loaded } from '../blocks/states.js';
import { MATTER, URGENCY } from '../exceptions/columns.js';
import { weekdayOf } from '../format/time.js';
import { CutOffs } from './cut-offs.js';
import { Expiries } from './expiries.js';
import { Reports } from './reports.js';
import { StockLoan } from './stock-loan.js';
import { ByType, Verdict } from './summary.js';

export function TodayPage() {
  const query = useBusinessDay();
  const day = query.data;
  const summary = queries.useQuery('get', '/v1/summary');
  return (
    <Page
      title="Today"
      about={
        day &&
        `${day.openToday ? 'The' : 'OCC is closed today. The next'} business date is ${weekdayOf(day.businessDate)} ${day.businessDate}.`
      }
      actions={<SendNow />}
    >
      <Loaded query={summary}>{(summary) => <Verdict summary={summary} />}</Loaded>
      {day && <Expiries day={day} />}
      <Split
        main={
          <>
            <Panel title="Needs a person" actions={<Link to="/exceptions">All exceptions</Link>}>
              <Rows
                path="/v1/exceptions"
                label="Exceptions"
                columns={[URGENCY, MATTER]}
                empty="Nothing needs a person."
              />
            </Panel>
            {summary.data && <ByType summary={summary.data} />}
          </>
        }
        aside={
          <>
            <Loaded query={query}>{(day) => <CutOffs day={day} />}</Loaded>
            <Reports />
            <StockLoan />
          </>
        }
      />
    </Page>
  );
}
