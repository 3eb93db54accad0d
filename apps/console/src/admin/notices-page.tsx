import { Text } from '@mantine/core';
import { api, bodyOf } from '../api/client.js';
import type { Schemas } from '../api/types.js';
import { Action } from '../blocks/action.js';
import { List } from '../blocks/list.js';
import { Page } from '../blocks/page.js';
import { Status } from '../blocks/status.js';
import { type Column, figureColumn } from '../blocks/table.js';
import { Time } from '../blocks/time.js';

type Channel = Schemas['NoticeChannel'];

const TYPES = { email: 'E-mail', slack: 'Slack', teams: 'Teams', pagerduty: 'PagerDuty' };

const COLUMNS: Column<Channel>[] = [
  { title: 'Name', cell: ({ name }) => name },
  { title: 'Status', cell: ({ lastError }) => <Status of={lastError ? 'failing' : 'active'} /> },
  { title: 'Goes to', kind: 'prose', cell: ({ type, destination }) => `${TYPES[type]}: ${destination}` },
  { title: 'Urgencies', kind: 'prose', cell: ({ urgencies }) => urgencies.join(', ') },
  { title: 'Members', kind: 'prose', cell: ({ members }) => members?.join(', ') ?? 'All' },
  figureColumn('Waiting', ({ waiting }) => waiting),
  { title: 'Last sent', cell: ({ lastSentAt }) => <Time at={lastSentAt} /> },
  { title: 'Last failure', kind: 'prose', cell: ({ lastError }) => lastError },
  { title: 'Actions', kind: 'actions', cell: (channel) => <Test channel={channel} /> },
];

export const NoticesPage = () => (
  <Page title="Notices" about="The channels on which people are told of exceptions.">
    <List
      path="/v1/notice-channels"
      label="Channels"
      columns={COLUMNS}
      empty="The settings name no channel, so nobody is told."
    />
  </Page>
);

async function sendTest(name: string): Promise<void> {
  const { error } = await bodyOf(api.POST('/v1/notice-channels/{name}/test', { params: { path: { name } } }));
  if (error) throw new Error(error);
}

const Test = ({ channel: { name, type } }: { channel: Channel }) => (
  <Action
    route="POST /v1/notice-channels/{name}/test"
    label="Test"
    title={`Send a test notice to ${name}?`}
    send={() => sendTest(name)}
    done="The channel took the test notice."
  >
    <Text>
      {type === 'pagerduty'
        ? 'It opens an alert, which may page whoever is on call. Resolve it in PagerDuty.'
        : 'Everyone on the channel will see it.'}
    </Text>
  </Action>
);
