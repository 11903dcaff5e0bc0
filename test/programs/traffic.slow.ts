import { readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { setTimeout as sleep } from 'node:timers/promises';
import { startDesktop } from 'mullion/testing';
import { expect, onTestFinished, test } from 'vitest';
import { servePages } from '../desktop/testing/page-locators.js';

/** A browser's services start within their first minute. That nothing happens can only be waited out. */
const WATCH_MILLISECONDS = 75_000;

test.each([
  ['firefox', 'firefox-esr'],
  ['chromium', 'chromium'],
])('%s asks for nothing but the page', { timeout: 240_000 }, async (browser, command) => {
  const server = await servePages();
  onTestFinished(server.close);
  const desktop = await startDesktop();
  onTestFinished(() => desktop.close());
  const executable = join(desktop.env.HOME, 'traced');
  const script = `#!/bin/sh\nexec strace -f -yy --seccomp-bpf -e trace=connect,sendto,sendmsg,sendmmsg -s 0 -o "$HOME/calls" ${command} "$@"`;
  writeFileSync(executable, script, { mode: 0o755 });
  const page = await desktop.openBrowser(browser, `${server.origin}/order.html`, { executable, timeout: 120_000 });
  await page.getByLabel('Name').fill('Ada');
  await page.getByLabel('Secret').fill('s3cret');
  await sleep(WATCH_MILLISECONDS);

  const calls = readFileSync(join(desktop.env.HOME, 'calls'), 'utf8').split('\n');
  // Chromium learns whether IPv6 has a route by connecting a UDP socket, which sends nothing.
  const isRouteProbe = (call) => /connect\(\d+<UDPv6.*htons\(443\)/.test(call);
  expect(calls.filter((call) => /send\w*\(\d+<UDP/.test(call))).toEqual([]);
  const internet = calls.filter((call) => /sa_family=AF_INET/.test(call) && !isRouteProbe(call));
  expect(internet.join('\n')).toContain(`htons(${new URL(server.origin).port})`);
  expect(internet.filter((call) => !/"(127\.0\.0\.1|::1)"/.test(call) || call.includes('htons(53)'))).toEqual([]);
  expect(page.blockedHosts).toEqual([]);
});
