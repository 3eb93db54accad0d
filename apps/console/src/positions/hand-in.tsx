import { Button, Group, TextInput } from '@mantine/core';
import { useState } from 'react';
import { saveFile } from '../api/send-file.js';
import type { Schemas } from '../api/types.js';
import { DATE_FORMAT } from '../blocks/filters.js';
import { Findings } from '../blocks/findings.js';
import { HandIn } from '../blocks/hand-in.js';
import { Notice } from '../blocks/status.js';
import { counted } from '../format/numbers.js';

const TABLES = {
  position: {
    path: '/v1/positions/files',
    headings: 'Member,Account type,Symbol,Kind,Contract date,Strike,Long,Short',
    takes:
      "Drop a CSV, xlsx or JSON file of positions, with the day's trades but none of its exercise notices. It replaces that date's whole table for each member that it names. Decisions are kept.",
  },
  price: {
    path: '/v1/prices/files',
    headings: 'Symbol,Close',
    takes:
      "Drop a CSV, xlsx or JSON file with each underlying's symbol and close. They count as estimates until OCC's own come.",
  },
} as const;

function HandInTable({ of: noun }: { of: keyof typeof TABLES }) {
  const { path, headings, takes } = TABLES[noun];
  const [businessDate, setBusinessDate] = useState('');
  const receipt = (table: Schemas['FirmTable']) => (
    <>
      <Notice tone={table.findings.length ? 'attention' : 'good'}>
        {table.name} is stored, with {counted(table.count, noun)} for {table.businessDate}.
      </Notice>
      <Findings findings={table.findings} />
    </>
  );
  return (
    <HandIn path={path} query={{ businessDate }} label={`Hand in ${noun}s`} takes={takes} receipt={receipt}>
      <Group justify="space-between" align="end">
        <TextInput
          label="Business date"
          description="By default, the date in its rows, or else today's."
          placeholder={DATE_FORMAT}
          value={businessDate}
          onChange={({ target }) => setBusinessDate(target.value.trim())}
        />
        <Button variant="default" onClick={() => saveFile(new File([`${headings}\r\n`], `${noun}s.csv`))}>
          Download a template
        </Button>
      </Group>
    </HandIn>
  );
}

export const HandInTables = () => (
  <>
    <HandInTable of="position" />
    <HandInTable of="price" />
  </>
);
