import { readdirSync, readFileSync } from 'node:fs';
import { setTimeout as sleep } from 'node:timers/promises';

/** A process that was started as the leader of a new session. */
export interface Leader {
  readonly pid: number;
  /** Tells it from a later process with the same id. Absent if it had already gone. */
  readonly startTime: string | undefined;
}

interface Status {
  readonly pid: number;
  readonly parent: number;
  readonly session: number;
  readonly startTime: string | undefined;
  readonly isRunning: boolean;
}

/** Set to the desktop's folder for each program that it starts, and so inherited by what those start. */
export const OWNER_VARIABLE = 'MULLION_TEST_DESKTOP';

const GRACE_MILLISECONDS = 2000;
const GIVE_UP_MILLISECONDS = 15_000;

export function leaderOf(pid: number): Leader {
  return { pid, startTime: statusOf(pid)?.startTime };
}

/** Finds the daemons too, which have left both the session and the parent that started them. */
export function processesOwnedBy(directory: string): Leader[] {
  const isOwned = (pid: number): boolean =>
    readProcessFile(pid, 'environ')?.split('\0').includes(`${OWNER_VARIABLE}=${directory}`) ?? false;
  return processIds().filter(isOwned).map(leaderOf);
}

/**
 * Ends the leaders, the rest of their sessions and the descendants of those, each by its id.
 * What outlives `signal` by two seconds is killed.
 */
export async function endFamilies(leaders: readonly Leader[], signal: NodeJS.Signals): Promise<void> {
  const started = performance.now();
  const signalled = new Map<number, Leader>();
  for (let elapsed = 0; elapsed < GIVE_UP_MILLISECONDS; elapsed = performance.now() - started) {
    // Members found earlier count as leaders, since a descendant loses its ancestry when its parent ends first.
    const members = runningMembers([...leaders, ...signalled.values()]);
    if (members.length === 0) return;
    for (const member of members) {
      if (elapsed > GRACE_MILLISECONDS) send(member.pid, 'SIGKILL');
      else if (!signalled.has(member.pid)) {
        send(member.pid, signal);
        send(member.pid, 'SIGCONT');
      }
      signalled.set(member.pid, member);
    }
    // Node is told only of the end of its own children.
    await sleep(15);
  }
}

export function isInFamily(leader: Leader, pid: number): boolean {
  return runningMembers([leader]).some((member) => member.pid === pid);
}

function runningMembers(leaders: readonly Leader[]): Status[] {
  const all = processIds().flatMap((pid) => statusOf(pid) ?? []);
  const isReused = ({ pid, startTime }: Leader): boolean =>
    all.some((other) => other.pid === pid && other.startTime !== startTime);
  const ids = new Set(leaders.filter((leader) => !isReused(leader)).map(({ pid }) => pid));
  for (const id of ids) {
    for (const { pid, parent, session } of all) if (parent === id || session === id) ids.add(pid);
  }
  return all.filter(({ pid, isRunning }) => isRunning && ids.has(pid));
}

function processIds(): number[] {
  return readdirSync('/proc').map(Number).filter(Number.isInteger);
}

/** Undefined if the process has gone, or is not ours to read. */
function readProcessFile(pid: number, name: string): string | undefined {
  try {
    return readFileSync(`/proc/${pid}/${name}`, 'latin1');
  } catch {
    return undefined;
  }
}

function statusOf(pid: number): Status | undefined {
  const text = readProcessFile(pid, 'stat');
  if (!text) return undefined;
  // The fields of proc(5) from the third on. The name before them may itself hold spaces and brackets.
  const fields = text.slice(text.lastIndexOf(')') + 2).split(' ');
  const [state, parent, , session] = fields;
  const isRunning = state !== 'Z' || Number(fields[17]) > 1; // A zombie's other threads may still be exiting.
  return { pid, parent: Number(parent), session: Number(session), startTime: fields[19], isRunning };
}

function send(pid: number, signal: NodeJS.Signals): void {
  try {
    process.kill(pid, signal);
  } catch {
    // It ended in the meantime.
  }
}
