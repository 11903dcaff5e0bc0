import { vi } from 'vitest';

/** The id of a visible X11 window, once it is there. xdotool fails if any window closes during its search. */
export function findWindow(desktop, name) {
  const search = async () => (await desktop.run('xdotool', ['search', '--onlyvisible', '--name', name])).trim();
  return vi.waitFor(search, { timeout: 30_000 });
}

export async function commandWindow(desktop, name, command, ...args) {
  return desktop.run('xdotool', [command, await findWindow(desktop, name), ...args]);
}
