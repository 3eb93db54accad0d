import { CronExpressionParser } from 'cron-parser';
import { declaredCodes, quoted, suggest } from '#libs/base/findings';
import { INSTRUCTION_TYPES } from '#libs/occ/instructions';
import type { DdsSettings } from '../../inbound/dds/dds.settings.js';
import type { ApprovalSettings } from '../../instructions/intake/approval.settings.js';
import type { CalendarSettings } from '../../platform/calendar/calendar.settings.js';
import { error, ok, type Result, those, warning } from './result.js';

export function checkCutOffs({ calendar: { cutOffs, enforce } }: CalendarSettings): Result[] {
  const without = INSTRUCTION_TYPES.filter((type) => !cutOffs[type] && !cutOffs.default);
  const which = without.length === INSTRUCTION_TYPES.length ? 'any type' : without.join(', ');
  return those(
    without.length
      ? warning(
          `There is no cut-off for ${which}, so a late instruction would be sent.`,
          "Put OCC's times in calendar.cutOffs. Its `default` covers the types that you do not name.",
        )
      : ok('Every type has a cut-off.'),
    !enforce &&
      warning('Late instructions, and those for past or closed days, are sent.', 'Switch calendar.enforce back on.'),
  );
}

export function checkReports({ dds: { schedule, expected } }: DdsSettings): Result[] {
  const isPulled = schedule.some((when) => typeof when === 'number' || CronExpressionParser.parse(when).hasNext());
  return those(
    !isPulled && warning("No pull is ever due, so OCC's answers come only on demand.", 'Set dds.schedule.'),
    expected.length
      ? ok('A report that is due and missing will be an exception.')
      : warning('No report is expected, so a missing one is no exception.', 'List them in dds.expected.'),
  );
}

/** Every feature must be loaded, or its codes are not known. */
export function checkApprovals({ approval: { warnings } }: ApprovalSettings): Result[] {
  return warnings
    .filter((code) => !declaredCodes().includes(code))
    .map((code) => {
      const meant = suggest(code, declaredCodes());
      const advice = meant ? `Did you mean ${meant}?` : 'Take it out.';
      return error(`${quoted(code)}, in approval.warnings, is no finding's code.`, advice);
    });
}
