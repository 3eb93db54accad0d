import { Text } from '@mantine/core';
import { Link } from 'react-router';
import { byId, queries } from '../api/client.js';
import { Facts } from '../blocks/facts.js';
import { Page, Panel } from '../blocks/page.js';
import { Loaded } from '../blocks/states.js';
import { Status } from '../blocks/status.js';
import { Time } from '../blocks/time.js';
import { usePathId } from '../blocks/use-path-id.js';
import { inWords, joined } from '../format/words.js';
import { destinationOf } from './destination.js';
import { Dismiss } from './dismiss.js';

/** Where a notice leads. It may be opened after the exception has ended. */
export function ExceptionPage() {
  const id = usePathId();
  const query = queries.useQuery('get', '/v1/exceptions/{id}', byId(id));
  const { data } = query;
  return (
    <Page
      title={`Exception ${id}`}
      badge={data && <Status of={data.status} />}
      actions={data && <Dismiss exception={data} />}
    >
      <Loaded query={query}>
        {(exception) => (
          <Panel title={inWords(exception.kind)}>
            <Text>{exception.message}</Text>
            <Facts
              of={{
                Urgency: <Status of={exception.urgency} />,
                Member: exception.member,
                'Business date': exception.businessDate,
                Raised: <Time at={exception.raisedAt} />,
                'Dismissed by': joined([exception.dismissedBy, exception.dismissalReason], ': '),
                Resolved: exception.resolvedAt && <Time at={exception.resolvedAt} />,
              }}
            />
            <Link to={destinationOf(exception)}>Go to what it is about</Link>
          </Panel>
        )}
      </Loaded>
    </Page>
  );
}
