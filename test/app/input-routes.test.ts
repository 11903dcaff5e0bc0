import { expect, test } from 'vitest';
import { chooseRoutes } from '../../src/app/ime/choose.js';
import { createApp } from '../../src/index.js';
import { mullionError } from '../support.js';

test.each([
  ['x11', {}, ['fcitx5', 'ibus', 'display']],
  ['x11', { XMODIFIERS: '@im=ibus' }, ['ibus', 'fcitx5', 'display']],
  ['x11', { XMODIFIERS: '@im=uim' }, ['display', 'fcitx5', 'ibus']],
  ['x11', { XMODIFIERS: '@im=ibus', GTK_IM_MODULE: 'xim' }, ['display', 'ibus', 'fcitx5']],
  ['wayland', { XMODIFIERS: '@im=ibus', QT_IM_MODULE: 'ibus' }, ['display', 'fcitx5', 'ibus']],
  ['wayland', { GTK_IM_MODULE: 'fcitx' }, ['fcitx5', 'display', 'ibus']],
  ['gtk', { GTK_IM_MODULE: 'ibus' }, ['display']],
  ['x11', { GTK_IM_MODULE: 'ibus', MULLION_INPUT_METHOD: 'fcitx5' }, ['fcitx5']],
  ['x11', { GTK_IM_MODULE: 'ibus', MULLION_INPUT_METHOD: 'none' }, []],
  ['headless', { GTK_IM_MODULE: 'ibus' }, []],
])('%s with %o tries %o', (backend, env, routes) => {
  expect(chooseRoutes(backend, env)).toEqual(routes);
});

test('an unknown MULLION_INPUT_METHOD is refused', async () => {
  const options = { id: 'org.example.Test', name: 'Test', backend: 'headless', env: { MULLION_INPUT_METHOD: 'scim' } };
  await expect(createApp(options)).rejects.toThrow(mullionError('invalid-argument', /Use auto, ibus/));
});
