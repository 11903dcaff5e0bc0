import { setTimeout as sleep } from 'node:timers/promises';
import { MullionError } from '../../../core/errors.js';
import type { AtspiClient } from '../../testing/atspi/client.js';
import type { Application } from '../../testing/atspi/bus-element.js';
import { table } from '../output.js';

export interface Listed extends Application {
  readonly name: string;
}

/** Programs take a moment to join once accessibility is switched on, and none says that it is about to. */
const JOINING = 700;

async function listNow(client: AtspiClient): Promise<Listed[]> {
  const describe = async (reference: Application['reference']): Promise<Listed> => {
    const text = (property: string): Promise<string> => client.get(reference, property).then(String, () => '');
    const [pid, name, toolkit] = await Promise.all([
      client.pidOf(reference),
      text('Accessible.Name'),
      text('Application.ToolkitName'),
    ]);
    return { reference, pid, name, toolkit, version: await client.toolkitVersionOf(reference) };
  };
  const results = await Promise.allSettled((await client.applications()).map(describe));
  return results.flatMap((result) => (result.status === 'fulfilled' ? result.value : []));
}

export async function listPrograms(client: AtspiClient): Promise<Listed[]> {
  for (let count = -1; ; await sleep(JOINING)) {
    const programs = await listNow(client);
    if (programs.length <= count) return programs;
    count = programs.length;
  }
}

export function formatPrograms(programs: readonly Listed[]): string {
  if (programs.length === 0) return 'No program is on the accessibility bus.';
  return table([['PID', 'NAME', 'TOOLKIT'], ...programs.map(({ pid, name, toolkit }) => [`${pid}`, name, toolkit])]);
}

/** By process id, else by whole name, else by a part of the name. */
export function matching(wanted: string, programs: readonly Listed[]): Listed[] {
  const lower = wanted.toLowerCase();
  const tests: ((program: Listed) => boolean)[] = [
    ({ pid }) => `${pid}` === wanted,
    ({ name }) => name.toLowerCase() === lower,
    ({ name }) => name.toLowerCase().includes(lower),
  ];
  return tests.map((test) => programs.filter(test)).find((found) => found.length > 0) ?? [];
}

export async function findProgram(
  client: AtspiClient,
  wanted: string,
  choose: (programs: readonly Listed[]) => readonly Listed[],
  timeout: number,
): Promise<Listed> {
  for (const deadline = performance.now() + timeout; ; await sleep(100)) {
    const programs = await listNow(client);
    const found = choose(programs);
    if (found.length === 1) return found[0]!;
    if (found.length > 1) {
      const message = `${found.length} programs match "${wanted}". Give a process id:\n${formatPrograms(found)}`;
      throw new MullionError('invalid-argument', message);
    }
    if (performance.now() > deadline) {
      throw new MullionError(
        'timeout',
        `Cannot find "${wanted}" on the accessibility bus.\n${formatPrograms(programs)}`,
      );
    }
  }
}
