import { mkdir, writeFile } from 'node:fs/promises';
import { dirname } from 'node:path';
import { listLines } from '../../../a11y/format.js';
import { sessionBusAddress } from '../../../core/dbus/address.js';
import { messageOf, MullionError } from '../../../core/errors.js';
import { holdProcess } from '../../../services/context.js';
import { AtspiClient } from '../../testing/atspi/client.js';
import { auditPassively, auditReport, PASSIVE_RULES } from '../../testing/audit/audit.js';
import { auditToHtml } from '../../testing/audit/html.js';
import { auditToJUnit } from '../../testing/audit/junit.js';
import { type AuditReport, summarize } from '../../testing/audit/report.js';
import { type AuditRule, RULES } from '../../testing/audit/rules.js';
import { startDesktop } from '../../testing/desktop.js';
import type { Element } from '../../testing/locators/driver.js';
import type { Scope } from '../../testing/locators/locator.js';
import { Attempts, notYet } from '../../testing/locators/retry.js';
import { defineCommand, EXIT, interruption, millisecondsOf, UsageError } from '../command.js';
import { printable, printJson, step } from '../output.js';
import { DESKTOP_OPTIONS, desktopOptionsFrom, environmentFor } from '../run/desktop.js';
import { formatEvent, listen } from './events.js';
import { Observer } from './observer.js';
import { findProgram, formatPrograms, type Listed, listPrograms, matching } from './programs.js';

interface Request {
  readonly events?: true;
  readonly audit?: true;
  readonly json?: true;
  readonly junit?: string;
  readonly html?: string;
  readonly timeout: number;
}

export const command = defineCommand({
  usage: ['mullion inspect [NAME|PID] [OPTIONS]', 'mullion inspect [OPTIONS] -- COMMAND [ARGUMENT…]'],
  details: `With no program named, lists those of this desktop. A COMMAND is started on a private desktop, which the
options from --display on are for. Any toolkit will do. The exit code is 1 when the audit finds something, or
checks nothing.`,
  takes: ['operand', 'program'],
  options: {
    events: { help: "Print the program's events until it ends, or until Ctrl+C" },
    audit: { help: 'Check names and target sizes. For a COMMAND, contrast and keyboard reach too' },
    json: { help: 'Print JSON. Each event is one line' },
    junit: { value: 'FILE', help: 'Also write the audit as JUnit XML' },
    html: { value: 'FILE', help: 'Also write the audit as a web page' },
    timeout: { value: 'SECONDS', help: 'How long to wait for the program. Default: 5, or 30 for a COMMAND' },
    ...DESKTOP_OPTIONS,
  },
  async run({ options, operand, program: [name, ...args] }) {
    if (operand && name) throw new UsageError('Give a running program or a command, not both.');
    if (options.events && options.audit) throw new UsageError('Give --events or --audit, not both.');
    if ((options.junit ?? options.html) !== undefined && !options.audit)
      throw new UsageError('--junit and --html are for --audit.');
    if ((options.events || options.audit) && !operand && !name) throw new UsageError('Name the program to inspect.');
    const misplaced = Object.keys(DESKTOP_OPTIONS).find((option) => option in options);
    if (misplaced && !name) throw new UsageError(`--${misplaced} is for a command, after "--".`);
    const request = { ...options, timeout: millisecondsOf('timeout', options.timeout ?? (name ? '30' : '5')) };
    if (!name) return withClient(process.env, (client) => inspectRunning(client, operand, request));

    const desktopOptions = desktopOptionsFrom(options);
    const desktop = await step('Starting a private desktop', () => startDesktop(desktopOptions));
    try {
      return await withClient(desktop.env, async (client) => {
        const program = await desktop.launch(name, args, { env: environmentFor(desktop) });
        await program.snapshot(request);
        const own = (all: readonly Listed[]): Listed[] => all.filter(({ pid }) => program.includes(pid)).slice(0, 1);
        return inspect(client, await findProgram(client, name, own, request.timeout), request, program);
      });
    } finally {
      await desktop.close();
    }
  },
});

async function withClient(env: NodeJS.ProcessEnv, use: (client: AtspiClient) => Promise<number>): Promise<number> {
  const client = await (async () => AtspiClient.connect(sessionBusAddress(env)))().catch((cause: unknown) => {
    const message = `Cannot reach the accessibility bus: ${messageOf(cause)}\n"mullion doctor" tells what is missing.`;
    throw new MullionError('unavailable', message, { cause });
  });
  try {
    return await use(client);
  } finally {
    client.close();
  }
}

async function inspectRunning(client: AtspiClient, wanted: string | undefined, request: Request): Promise<number> {
  if (wanted)
    return inspect(client, await findProgram(client, wanted, (all) => matching(wanted, all), request.timeout), request);
  const programs = await listPrograms(client);
  if (request.json) printJson(programs.map(({ pid, name, toolkit }) => ({ pid, name, toolkit })));
  else console.log(printable(formatPrograms(programs)));
  return EXIT.success;
}

/** `owned` is the same program where it is on a private desktop. */
async function inspect(client: AtspiClient, program: Listed, request: Request, owned?: Scope): Promise<number> {
  if (request.events) {
    const { ended } = await listen(client, program, (event) =>
      console.log(request.json ? JSON.stringify(event) : printable(formatEvent(event))),
    );
    const interrupted = interruption();
    console.error(printable(`Listening to ${program.name} (${program.pid}). Ctrl+C stops.`));
    await Promise.race([ended, interrupted]).finally(holdProcess());
    return EXIT.success;
  }

  const observer = new Observer(client, program);
  const windows = await new Attempts(observer, request).until(`${program.name} to show a window`, ({ children }) => {
    const showing = children.filter(({ hidden }) => !hidden);
    return showing.length > 0 ? showing : notYet('it has none.');
  });
  if (request.audit) {
    const { timeout } = request;
    const report = await step('Auditing', () =>
      owned ? auditReport(owned, { timeout }) : auditPassively(observer, { timeout }),
    );
    if (request.junit !== undefined) await save(request.junit, auditToJUnit(report));
    if (request.html !== undefined) await save(request.html, auditToHtml(report));
    return print(report, owned ? RULES : PASSIVE_RULES, request);
  }
  if (request.json) printJson(windows.map(toJson));
  else console.log(printable(windows.flatMap((window) => listLines(window, { focus: true })).join('\n')));
  return EXIT.success;
}

async function save(path: string, text: string): Promise<void> {
  try {
    await mkdir(dirname(path), { recursive: true });
    await writeFile(path, text);
  } catch (cause) {
    throw new MullionError('invalid-argument', `Cannot write "${path}": ${messageOf(cause)}`, { cause });
  }
}

function print(report: AuditReport, rules: readonly AuditRule[], { json }: Request): number {
  const { findings, checked, unchecked } = report;
  if (json) printJson({ rules, findings, checked, unchecked });
  else {
    for (const { rule, message } of findings) console.log(printable(`${rule}: ${message}`));
    console.log(`${summarize(report)} Checked: ${rules.join(', ')}.`);
    for (const { rule, message } of unchecked) console.log(printable(`Not checked for ${rule}: ${message}`));
    if (rules !== RULES) console.log('For the other rules, run: mullion inspect --audit -- COMMAND');
  }
  return findings.length > 0 ? EXIT.failure : EXIT.success;
}

function toJson({ description: { role, ...states }, name, help, focused, children }: Element): object {
  const showing = children.filter(({ hidden }) => !hidden);
  return { role, name, description: help || undefined, focused, ...states, children: showing.map(toJson) };
}
