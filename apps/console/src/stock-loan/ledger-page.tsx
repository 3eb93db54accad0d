import type { ComponentProps } from 'react';
import { Page } from '../blocks/page.js';
import { Tabs } from '../blocks/tabs.js';

const VIEWS = { Reported: '', Intraday: '/intraday', Trades: '/trades', Adjustments: '/adjustments' };

/** The views of the ledger, one tab each. */
export const LedgerPage = ({ children, ...page }: ComponentProps<typeof Page>) => (
  <Page {...page}>
    <Tabs label="Views of the ledger" under="/stock-loan/positions" views={VIEWS} />
    {children}
  </Page>
);
