// mutter with no screen. Nested in an X server, it ends at the first touch.
import { fileURLToPath } from 'node:url';
import { nest, SCREEN } from '../conformance/displays.js';

export async function startHeadlessMutter(desktop) {
  const monitor = ['--virtual-monitor', `${SCREEN.width}x${SCREEN.height}`];
  const args = ['--headless', '--wayland', '--no-x11', '--wayland-display', 'nested', ...monitor];
  const { env } = await nest(desktop, 'mutter', args, { MUTTER_DEBUG_DISABLE_ANIMATIONS: '1' });
  for (const name of ['RemoteDesktop', 'ScreenCast'])
    await desktop.run('gdbus', ['wait', '--session', `org.gnome.Mutter.${name}`]);
  const remote = await desktop.launch('/usr/bin/python3', [
    fileURLToPath(new URL('remote-desktop.py', import.meta.url)),
  ]);
  await remote.waitForOutput('ready');
  const send = (...call) => {
    remote.write(`${JSON.stringify(call)}\n`);
    return remote.waitForOutput('sent');
  };
  const touch = (phase, id, x, y) => {
    if (phase === 'end') return send('NotifyTouchUp', 'u', id);
    return send(phase === 'start' ? 'NotifyTouchDown' : 'NotifyTouchMotion', 'sudd', id, x, y);
  };
  // A device appears at its first use, which a window would miss.
  for (const phase of ['start', 'end']) await touch(phase, 0, 0, 0);
  return { env, send, touch, move: (x, y) => send('NotifyPointerMotionAbsolute', 'sdd', x, y) };
}
