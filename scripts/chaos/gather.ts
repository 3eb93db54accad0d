import { execFile } from 'node:child_process';
import { fileURLToPath } from 'node:url';
import { type Api, type ListPath } from '#cli/api';
import type { SimulatorRecord } from '#simulator/index';
import { type BackOffice, readEvents } from './back-office.js';
import type { Evidence } from './evidence.js';
import { unlessRefused } from './failover.js';

const COMMAND = fileURLToPath(import.meta.resolve('#cli/main'));

const attribute = (xml: string, name: string) => new RegExp(` ${name}="([^"]*)"`).exec(xml)?.[1] ?? '';

export async function gatherEvidence(api: Api, office: BackOffice, record: SimulatorRecord): Promise<Evidence> {
  await office.followEvents();
  const { submissions, stockLoanFiles, stockLoanDates, events } = office;
  const messages = record.messages.map(({ xml, outcome, answers }) => ({
    strike: Number(attribute(xml, 'StrkPx')),
    outcome,
    answers: answers.map((answer) => attribute(answer.xml, 'RptID')),
  }));
  return {
    firm: { submissions, stockLoanFiles, stockLoanDates, events },
    simulator: { files: record.files.map(({ name, sha256, refusal }) => ({ name, sha256, refusal })), messages },
    service: await askService(api),
  };
}

async function askService(api: Api): Promise<Evidence['service']> {
  const all = async <Path extends ListPath>(path: Path) => (await unlessRefused(api.all(path)))?.reverse() ?? [];
  return {
    instructions: (await all('/v1/instructions')).map(({ id, status, instruction }) => {
      const { instrument } = instruction as { instrument?: { strike?: string } };
      return { id, status, strike: Number(instrument?.strike) };
    }),
    batches: await all('/v1/batches'),
    acknowledgements: (await all('/v1/acknowledgements')).map(({ record, ...rest }) => {
      return { ...rest, reportId: record.reportId };
    }),
    files: await all('/v1/dds/files'),
    stockLoanDays: await all('/v1/stock-loan/days'),
    exceptions: await all('/v1/exceptions'),
    events: (await readEvents(api)).events,
    journalIds: (await all('/v1/audit')).map(({ id }) => id),
  };
}

/** What `clearpost audit verify` finds wrong. */
export function verifyAuditTrail(databaseUrl: string, dataDir: string): Promise<string[]> {
  const env = { CLEARPOST_DATABASE_URL: databaseUrl, CLEARPOST_DATA_DIR: dataDir };
  return new Promise((resolve) => {
    execFile(process.execPath, [COMMAND, 'audit', 'verify'], { env }, (error, stdout, stderr) =>
      resolve(error ? [`${stdout}${stderr}`.trim() || error.message] : []),
    );
  });
}
