// The displays that the suite runs on. Each `start` gives { desktop, env, server, manager }, the last two being pids.
import { existsSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { startDesktop } from 'mullion/testing';
import { expect, vi } from 'vitest';

export const SCREEN = { width: 800, height: 600 };

async function startPlain(options) {
  const desktop = await startDesktop({ size: SCREEN, buses: false, ...options });
  const manager = options.windowManager === false ? undefined : desktop.pidOf('window-manager');
  return { desktop, env: desktop.env, server: desktop.pidOf('display'), manager };
}

/** Starts a compositor. In a window that fills the X screen, X's input and screenshots serve for it too. */
export async function nest(desktop, command, args, env = {}) {
  const compositor = await desktop.launch(command, args, { env });
  const assertServing = () => {
    if (!existsSync(join(desktop.env.XDG_RUNTIME_DIR, 'nested'))) throw new Error(`${command}: ${compositor.stderr}`);
  };
  await vi.waitFor(assertServing, { timeout: 30_000 });
  const clientEnv = { ...desktop.env, DISPLAY: undefined, WAYLAND_DISPLAY: 'nested' };
  await desktop.run('wayland-info', [], { env: clientEnv });
  return { desktop, env: clientEnv, server: compositor.pid, manager: compositor.pid };
}

function nestMutter(desktop) {
  const args = ['--nested', '--wayland', '--no-x11', '--sm-disable', '--wayland-display', 'nested'];
  const mode = `${SCREEN.width}x${SCREEN.height}`;
  return nest(desktop, 'mutter', args, {
    MUTTER_DEBUG_DUMMY_MODE_SPECS: mode,
  });
}

/**
 * Nested weston 10 follows X's pointer by differences, and has no starting point if the pointer enters before its first
 * frame. After a sweep from corner to corner both pointers are in the same place.
 */
async function alignWestonPointer(desktop) {
  const assertDrawn = async () => expect((await desktop.screenshot()).data.includes(0x20)).toBe(true);
  await vi.waitFor(assertDrawn, { timeout: 30_000 });
  await desktop.pointer.move(0, 0);
  await desktop.pointer.move(SCREEN.width - 1, SCREEN.height - 1);
}

const pressAltF4 = (desktop) => desktop.keyboard.press('Alt+F4');

export const OPENBOX = { protocol: 'x11', start: () => startPlain({}), askToClose: pressAltF4 };

export const BARE_X11 = { protocol: 'x11', start: () => startPlain({ windowManager: false }) };

export const SWAY = {
  protocol: 'wayland',
  async start() {
    const started = await startPlain({ display: 'wayland' });
    await started.desktop.run('swaymsg', ['for_window [title="^Test$"] floating enable']);
    await started.desktop.run('swaymsg', ['focus_on_window_activation focus']);
    return started;
  },
  askToClose: (desktop) => desktop.run('swaymsg', ['kill']),
  closesTooltipsOnBlur: true,
};

export const WESTON = {
  unminimize: (desktop) => desktop.keyboard.press('Meta+Tab'),
  protocol: 'wayland',
  async start(options = {}) {
    const { desktop } = await startPlain({ windowManager: false, ...options });
    const shell = [
      'startup-animation=none',
      'close-animation=none',
      'panel-position=none',
      'background-color=0xff202020',
    ];
    writeFileSync(join(desktop.env.XDG_CONFIG_HOME, 'weston.ini'), ['[shell]', ...shell, ''].join('\n'));
    const size = [`--width=${SCREEN.width}`, `--height=${SCREEN.height}`];
    const args = ['--backend=x11-backend.so', '--use-pixman', '--idle-time=0', '--socket=nested', ...size];
    const started = await nest(desktop, 'weston', args);
    await alignWestonPointer(desktop);
    return started;
  },
};

export const MUTTER = {
  // Nested, it takes no wheel from XTEST. The tests of devices give it a real one.
  lacksWheel: true,
  protocol: 'wayland',
  start: async () => nestMutter((await startPlain({ windowManager: false, buses: true })).desktop),
  askToClose: pressAltF4,
};
