import { afterAll, describe, expect, test, vi } from 'vitest';
import { audit, driveApp } from 'mullion/testing';

vi.stubEnv('MULLION_BACKEND', 'headless');
const errors = vi.spyOn(console, 'error');
const { app, mirrored, path, routes, theme } = await import('../../dist/examples/gallery.js');
const driven = await driveApp(app);
afterAll(() => app.close());

describe.each([
  ['light', false],
  ['dark', true],
])('in the %s theme, mirrored: %s', (name, rightToLeft) => {
  test.each(routes.map((route) => route.path))('%s passes the audit', async (page) => {
    [theme.value, mirrored.value, path.value] = [name, rightToLeft, page];
    await app.backend.advance(500);
    expect(await audit(driven)).toEqual([]);
    expect(errors).not.toHaveBeenCalled();
  });
});
