import { expect, test, vi } from 'vitest';
import { createServices } from '../../services/index.js';
import { failure, ID, servicesOn } from '../desktop/services/support.js';
import { privateHome } from './support.js';

test.each([
  [undefined, /takes options/],
  [{ id: 'hello' }, /not an application id/],
  [{ id: 'org.example/../x' }, /not an application id/],
  [{ id: ID, timeout: 0 }, /timeout/],
  [{ id: ID, overrides: { file: {} } }, /no service "file"/],
])('createServices refuses %j', (options, message) => {
  expect(() => createServices(options)).toThrow(failure('invalid-argument', message));
});

const onPress = () => {};

// There is no bus, so each of these is refused before anything is tried.
test.each([
  ['files.open', ['Pick'], /object of options/],
  ['files.open', [{ signal: {} }], /AbortSignal/],
  ['files.open', [{ title: 'a\0' }], /NUL/],
  ['files.open', [{ parent: {} }], /takes a window/],
  ['files.open', [{ filters: [{ name: 'None' }] }], /needs "extensions"/],
  ['files.open', [{ filters: [{ name: 'Two', extensions: ['png jpg'] }] }], /not an extension/],
  ['files.open', [{ filters: [{ name: 'Type', mimeTypes: ['png'] }] }], /not a MIME type/],
  ['files.save', [{ name: '../x' }], /slash/],
  ['notifications.show', [{}], /title/],
  ['notifications.show', [{ title: 'x', urgency: 'high' }], /urgency/],
  ['notifications.show', [{ title: 'x', expiresAfter: -1 }], /expiresAfter/],
  ['notifications.show', [{ title: 'x', icon: 'icons/x.png' }], /absolute path/],
  ['notifications.show', [{ title: 'x', image: { width: 2, height: 2, data: new Uint8Array(4) } }], /16 bytes/],
  ['notifications.show', [{ title: 'x', actions: [{ label: 'Yes' }] }], /onPress/],
  [
    'notifications.show',
    [
      {
        title: 'x',
        actions: [
          { label: 'A', onPress },
          { label: 'A', onPress },
        ],
      },
    ],
    /of its own/,
  ],
  ['secrets.get', [''], /empty/],
  ['secrets.set', ['key', 1234], /^(?!.*1234).*string/],
  ['secrets.set', ['key', 'hunter\ud800'], /^(?!.*hunter).*surrogate/],
  ['launcher.open', ['--help'], /no file \/.*--help/],
  ['launcher.open', ['https://example.invalid/\nx'], /not a valid URL/],
  ['launcher.showInFolder', [undefined], /string/],
  ['launcher.composeEmail', [{ to: ['a@example.invalid,b@example.invalid'] }], /not one address/],
  ['launcher.composeEmail', [{ subject: 'a\nBcc: b@example.invalid' }], /one line/],
  ['launcher.share', [{}], /nothing to share/],
  ['tray.show', [{}], /needs an "icon"/],
  ['tray.show', [{ icon: 'folder', menu: ['Quit'] }], /holds items/],
  ['application.inhibit', ['sleep', { reason: 'x' }], /"idle" or "suspend"/],
  ['application.claimInstance', [{}], /onActivate/],
])('%s refuses %j', async (name, args, message) => {
  const [service, method] = name.split('.');
  await expect(servicesOn(privateHome())[service][method](...args)).rejects.toEqual(
    failure('invalid-argument', message),
  );
});

test('an override is the service, for the app and for the other services', async () => {
  const notifications = { show: vi.fn(async () => {}) };
  const services = servicesOn(privateHome(), { overrides: { notifications }, copyToClipboard: async () => {} });
  expect(services.notifications).toBe(notifications);
  expect(await services.launcher.share({ text: 'x' })).toBe('copied');
  expect(notifications.show).toHaveBeenCalledOnce();
});
