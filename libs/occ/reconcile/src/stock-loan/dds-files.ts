import { isDeepStrictEqual } from 'node:util';
import { compareText } from '#libs/base/collections';
import { type Finding, FindingList, InputError, quoted } from '#libs/base/findings';
import { type ByteSource, unpack } from '#libs/files/text';
import { type DdsRecord, identify, membersOf, readDds } from '#libs/occ/dds';
import { findings } from './codes.js';
import type { Day } from './day.js';
import { type Contribution, contributionOf, daysOf } from './from-dds.js';

export interface DdsFile {
  name: string;
  /** Plain, gzip or zip. */
  source: ByteSource;
  /** Its messages replace other versions of themselves. */
  isCorrected?: boolean;
}

/** `file` is empty for a finding about the files as a whole. */
export interface FileFinding extends Finding {
  file: string;
}

interface Origin {
  name: string;
  isCorrected?: boolean;
  findings: FindingList;
}

interface Version {
  contribution: Contribution;
  origin: Origin;
  line: number;
}

/** By type and business date, then by id: a whole identity for each message would outweigh its figures. */
type Versions = Map<string, Map<string, Version>>;

interface Contents {
  origin: Origin;
  versions: Versions;
}

/** A member's days from DDS files. The order of the files changes nothing. */
export async function readDdsFiles(
  files: AsyncIterable<DdsFile> | Iterable<DdsFile>,
  member: string,
): Promise<{ days: Day[]; findings: FileFinding[] }> {
  const members = new Set<string>();
  const contents: Contents[] = [];
  for await (const file of files) for await (const each of contentsOf(file, member, members)) contents.push(each);
  contents.sort((a, b) => precedence(b.origin, a.origin));

  const days = daysOf(standing(contents));
  const found = contents
    .reverse()
    .flatMap(({ origin }) => origin.findings.list().map((one) => ({ file: origin.name, ...one })));
  if (!days.some((day) => day.positions ?? day.trades)) found.push({ file: '', ...notFound(member, members) });
  return { days, findings: found };
}

/** Takes the preferred files first, and uses up their versions. */
function* standing(contents: Contents[]): Generator<Contribution> {
  const reports: Versions = new Map();
  for (const { versions } of contents) {
    for (const [report, offered] of versions) {
      const kept = reports.get(report);
      if (!kept) {
        reports.set(report, offered);
        continue;
      }
      for (const [id, version] of offered) {
        const preferred = kept.get(id);
        if (preferred) noteReplaced(report, id, version, preferred);
        else kept.set(id, version);
      }
    }
    versions.clear();
  }
  for (const kept of reports.values()) for (const { contribution } of kept.values()) yield contribution;
}

const stem = (path: string) => path.replace(/^.*[\\/]/, '').replace(/(\.[a-z]+)+$/i, '');

/** No DDS message says which version of it is the later. Unless the user does, the last name stands in for that. */
const precedence = (a: Origin, b: Origin) =>
  Number(!!a.isCorrected) - Number(!!b.isCorrected) ||
  compareText(stem(a.name), stem(b.name)) ||
  compareText(a.name, b.name);

/** Nothing is taken from a file that cannot be read to its end. */
async function* contentsOf(file: DdsFile, member: string, members: Set<string>): AsyncGenerator<Contents> {
  const blank = (inner?: string): Contents => ({
    origin: {
      name: inner ? `${file.name}/${inner}` : file.name,
      isCorrected: file.isCorrected,
      findings: new FindingList(),
    },
    versions: new Map(),
  });
  const failed = (error: unknown, inner?: string): Contents => {
    if (!(error instanceof InputError)) throw error;
    const contents = blank(inner);
    contents.origin.findings.add(error.findings);
    return contents;
  };
  try {
    for await (const { name, source } of unpack(file.source))
      yield await fill(blank(name), source, member, members).catch((error: unknown) => failed(error, name));
  } catch (error) {
    yield failed(error);
  }
}

async function fill(contents: Contents, source: ByteSource, member: string, members: Set<string>): Promise<Contents> {
  const { origin, versions } = contents;
  let others = 0;
  for await (const entries of readDds(source)) {
    for (const entry of entries) {
      origin.findings.add(entry.warnings);
      if (!entry.record) {
        origin.findings.add(entry.findings);
        continue;
      }
      const contribution = contributionOf(entry.record, member);
      if (!contribution) {
        others++;
        continue;
      }
      if (!members.has(member)) for (const named of membersOf(entry.record)) members.add(named);
      keep(versions, entry.record, { contribution, origin, line: entry.line });
    }
  }
  if (others)
    origin.findings.add([
      findings.warning('not-stock-loan', '', `Passed over, as not about stock loan: ${others} of its messages.`),
    ]);
  return contents;
}

/** Within a file the later message stands, since OCC sends them in sequence. */
function keep(versions: Versions, record: DdsRecord, version: Version): void {
  const report = `${record.type} ${record.businessDate}`;
  // Spares the digest where it can: versions are compared only when two meet.
  const id = ('reportId' in record && record.reportId) || identify(record).key;
  const kept = versions.get(report) ?? new Map<string, Version>();
  const earlier = kept.get(id);
  if (earlier) noteReplaced(report, id, earlier, version);
  versions.set(report, kept.set(id, version));
}

function noteReplaced(report: string, id: string, loser: Version, winner: Version): void {
  if (isDeepStrictEqual(loser.contribution, winner.contribution)) return;
  const identity = report.replace(' ', () => ` ${id} of `);
  const other = `the version on line ${winner.line} of ${winner.origin.name}`;
  const isSettled = winner.origin === loser.origin || (winner.origin.isCorrected && !loser.origin.isCorrected);
  const conflict =
    `The ${identity} differs from ${other}, which was used only because its file's name sorts later. ` +
    'Give the file that OCC sent last as --corrected, or leave the other out.';
  loser.origin.findings.add([
    isSettled
      ? findings.warning('message-corrected', '', `The ${identity} is replaced by ${other}.`, { line: loser.line })
      : findings.error('conflicting-versions', '', conflict, { line: loser.line }),
  ]);
}

function notFound(member: string, members: ReadonlySet<string>): Finding {
  const named = members.size ? ` They name ${[...members].sort().slice(0, 10).join(', ')}.` : '';
  const message = `The files hold no stock-loan trade or position of member ${quoted(member)}.${named} Check the member number and the files.`;
  return findings.error('member-not-found', '', message);
}
