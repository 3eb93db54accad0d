import { Stack } from '@mantine/core';
import { Link, useLocation } from 'react-router';
import { useMay } from '../api/session.js';
import type { Route } from '../api/types.js';

type Entry = [label: string, to: string, needs?: Route];

const SECTIONS: Record<string, Entry[]> = {
  Overview: [
    ['Today', '/'],
    ['Exceptions', '/exceptions'],
    ['Expiry', '/expiries'],
    ['Positions, prices', '/positions'],
  ],
  'To OCC': [
    ['Instructions', '/instructions'],
    ['New instruction', '/instructions/new', 'POST /v1/instructions'],
    ['Upload', '/uploads'],
    ['Fills', '/fills'],
    ['Batches', '/batches'],
  ],
  'From OCC': [
    ['Rejects', '/rejects'],
    ['Give-ups', '/give-ups'],
    ['Acknowledgements', '/acknowledgements'],
    ['DDS files', '/dds/files'],
    ['Series', '/series'],
  ],
  'Stock loan': [
    ['Balance', '/stock-loan'],
    ['Breaks', '/stock-loan/breaks'],
    ['Positions', '/stock-loan/positions'],
    ['Marks', '/stock-loan/marks'],
    ['Our books', '/stock-loan/books'],
  ],
  Admin: [
    ['Keys', '/admin/keys', 'GET /v1/keys'],
    ['People', '/admin/people', 'GET /v1/people'],
    ['Audit trail', '/admin/audit', 'GET /v1/audit'],
    ['Webhooks', '/admin/webhooks', 'GET /v1/webhooks'],
    ['Notices', '/admin/notices', 'GET /v1/notice-channels'],
    ['Doctor', '/admin/doctor', 'POST /v1/doctor'],
  ],
};

const PATHS = Object.values(SECTIONS).flatMap((entries) => entries.map(([, to]) => to));

/** The longest entry that the address is at or under. */
const entryOf = (pathname: string) =>
  PATHS.filter((to) => `${pathname}/`.startsWith(`${to}/`) || pathname === to).sort((a, b) => b.length - a.length)[0];

export function Navigation() {
  const may = useMay();
  const { pathname } = useLocation();
  // The planner is reached from the worksheet.
  const current = entryOf(pathname === '/expiry' ? '/expiries' : pathname);
  const sections = Object.entries(SECTIONS)
    .map(([title, entries]) => ({ title, entries: entries.filter(([, , needs]) => !needs || may(needs)) }))
    .filter(({ entries }) => entries.length);
  return (
    <Stack component="nav" aria-label="Pages" gap="md">
      {sections.map(({ title, entries }) => (
        <div key={title} role="group" aria-label={title}>
          <div className="caption">{title}</div>
          {entries.map(([label, to]) => (
            <Link key={to} to={to} aria-current={to === current ? 'page' : undefined}>
              {label}
            </Link>
          ))}
        </div>
      ))}
    </Stack>
  );
}
