import { resolve } from 'node:path';
// Loads every feature, so that all finding codes are declared.
import './app.module.js';
import type { Report } from './oversight/doctor/doctor.schemas.js';
import { examine, reportOf } from './oversight/doctor/examine.js';
import { error, ok, type Result, warning } from './oversight/doctor/result.js';
import { Connections } from './platform/connections/connections.service.js';
import { OutsideLogins } from './platform/connections/outside-logins.js';
import { StartError } from './platform/process/start-error.js';
import { type Environment, inspectSettings } from './platform/settings/read-settings.js';
import { settingsSchema } from './settings.js';

const CORRECT = 'Correct it in the config file or the variable. docs/reference/settings.md says what each takes.';

/** Examines an installation from outside the service, which need not be able to start. */
export async function diagnose(env: Environment, configFile?: string): Promise<Report> {
  const named = (results: Result[]) => results.map((result) => ({ name: 'settings', ...result }));
  let inspection;
  try {
    inspection = inspectSettings(settingsSchema, env, configFile);
  } catch (failure) {
    if (!(failure instanceof StartError)) throw failure;
    return reportOf(named([error(failure.fault, 'Mend the file. Nothing else can be checked without it.')]));
  }
  const { faults, ignored, faultyKeys, sound } = inspection;
  const settings = { ...sound, dataDir: resolve(sound.dataDir) };
  const checks = await examine({
    settings,
    faulty: faultyKeys,
    connections: new Connections(new OutsideLogins(settings), settings),
    now: new Date(),
  });
  return reportOf([
    ...named(faults.length ? faults.map((fault) => error(fault, CORRECT)) : [ok('The settings are well formed.')]),
    ...named(
      ignored.map((name) => warning(`${name} is no setting, and is ignored.`, 'Unset it, or correct its name.')),
    ),
    ...checks,
  ]);
}
