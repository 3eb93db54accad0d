import type { ComponentProps } from 'react';
import { Page } from '../blocks/page.js';
import { Tabs } from '../blocks/tabs.js';
import { HandInTables } from './hand-in.js';

const VIEWS = { Held: '', Differences: '/differences', Prices: '/prices', 'Tables handed in': '/tables' };

/** The views of positions and prices, one tab each. */
export const BookPage = ({ children, ...page }: ComponentProps<typeof Page>) => (
  <Page {...page} actions={<HandInTables />}>
    <Tabs label="Views of positions and prices" under="/positions" views={VIEWS} />
    {children}
  </Page>
);
