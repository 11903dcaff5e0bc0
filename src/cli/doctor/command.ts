import { defineCommand, EXIT } from '../command.js';
import { printable, printJson, step } from '../output.js';
import { ownManifest } from '../own-package.js';
import { AREAS, type Check } from './check.js';
import { checkBackends, checkFonts, checkLibraries, checkRuntime } from './machine.js';
import { checkOrca } from './orca.js';
import { checkSession } from './session.js';

type Area = keyof typeof AREAS;

const REPORT_FORMAT = 1;

export const command = defineCommand({
  usage: ['mullion doctor [--json]'],
  details: 'The exit code is 1 when no app could show a window here. Warnings leave it 0.',
  takes: [],
  options: { json: { help: 'Print the report as JSON' } },
  async run({ options }) {
    const found = await (options.json ? examine() : step('Checking', examine));
    const areas = Object.keys(AREAS) as Area[];
    const checks = areas.flatMap((area) => found[area].map((check) => ({ area, ...check })));
    const ok = checks.every(({ status }) => status !== 'failed');
    if (options.json) printJson({ format: REPORT_FORMAT, version: ownManifest().version, ok, checks });
    else {
      for (const area of areas) console.log(printable([AREAS[area], ...found[area].map(describe), ''].join('\n')));
      const warnings = checks.filter(({ status }) => status === 'warning').length;
      const caveat = warnings > 0 ? `, with ${warnings} warning${warnings > 1 ? 's' : ''}` : '';
      console.log(ok ? `Apps can run here${caveat}.` : 'Apps cannot show a window here. Mend what has failed.');
    }
    return ok ? EXIT.success : EXIT.failure;
  },
});

async function examine(): Promise<Record<Area, Check[]>> {
  const local = { runtime: await checkRuntime(), libraries: checkLibraries(), fonts: checkFonts() };
  const [backends, session, orca] = await Promise.all([checkBackends(), checkSession(), checkOrca()]);
  return { ...local, backends, ...session, accessibility: [...session.accessibility, orca] };
}

function describe({ name, status, detail, remedy }: Check): string {
  const lines = [`${name}: ${detail}`, ...(remedy ? [remedy] : [])].join('\n');
  return `  ${status.padEnd(9)}${lines.replaceAll('\n', `\n${' '.repeat(11)}`)}`;
}
