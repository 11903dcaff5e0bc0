import {
  test as base,
  type PlaywrightTestArgs,
  type PlaywrightTestOptions,
  type PlaywrightWorkerArgs,
  type PlaywrightWorkerOptions,
  type TestType,
  type ViewportSize,
} from '@playwright/test';
import { type Desktop, startDesktop } from '../desktop.js';
import type { ScreenSize } from '../display-server.js';
import type { DesktopOptions } from '../options.js';
import type { OrcaOptions } from '../orca/orca.js';
import { logOf } from '../trace/actions.js';
import { toPageOrca } from './commands.js';
import { addFailure, attachEvidence, hasFailed } from './evidence.js';
import { launchChromium } from './launch.js';
import type { PageOrca } from './page-orca.js';
import { concealPasswords } from './passwords.js';

/** What `test.use` and a configuration's `use` take besides Playwright's own options. */
export interface OrcaTestOptions {
  /** What the browser may reach besides loopback and the host of `baseURL`: `cdn.example.org`, `*.example.org`, `*`. */
  hosts: readonly string[];
  /** As for `startDesktop`. A `trace` folder keeps the traces of passed tests too, and `''` records none. */
  desktopOptions: Omit<DesktopOptions, 'orca'>;
  /** As for `desktop.startOrca`. Keys are not echoed, unless `settings` has `enableKeyEcho: true`. */
  orcaStartOptions: OrcaOptions;
}

/** What a test can ask for besides Playwright's own fixtures. */
export interface OrcaFixtures {
  /** The Orca that listens to `page`. */
  orca: PageOrca;
  /** The private desktop of this test, with its real keyboard and pointer, and the kit's locators. */
  desktop: Desktop;
}

/** Milliseconds to start or end a part, which do not count toward the test's own timeout. */
const FIXTURE_TIMEOUT = 120_000;
/** Room around the viewport for the browser's toolbar and frame. */
const FRAME = { width: 32, height: 160 };

/** Playwright's `test`, whose `page` is in the system's Chromium, on a private desktop where Orca runs. */
export const test: TestType<
  PlaywrightTestArgs & PlaywrightTestOptions & OrcaTestOptions & OrcaFixtures,
  PlaywrightWorkerArgs & PlaywrightWorkerOptions
> = base.extend<OrcaTestOptions & OrcaFixtures>({
  hosts: [[], { option: true }],
  desktopOptions: [{}, { option: true }],
  orcaStartOptions: [{}, { option: true }],

  desktop: [
    async ({ desktopOptions, orcaStartOptions, viewport, httpCredentials }, use, testInfo) => {
      const { trace: folder = testInfo.outputDir, size = screenFor(viewport, desktopOptions.scale) } = desktopOptions;
      const desktop = await startDesktop({ ...desktopOptions, orca: false, size, trace: folder });
      const trace = folder ? desktop.trace : undefined;
      try {
        for (const { password } of [httpCredentials ?? []].flat()) trace?.conceal(password);
        await desktop.startOrca({
          ...orcaStartOptions,
          settings: { enableKeyEcho: false, ...orcaStartOptions.settings },
        });
        await use(desktop);
        if (!hasFailed(testInfo) && !desktopOptions.trace) trace?.discard();
      } finally {
        await desktop.close();
      }
      if (trace && hasFailed(testInfo)) await attachEvidence(trace, testInfo);
    },
    { timeout: FIXTURE_TIMEOUT },
  ],

  context: [
    async (
      {
        desktop,
        desktopOptions,
        playwright,
        browserName,
        channel,
        connectOptions,
        launchOptions,
        baseURL,
        proxy,
        storageState,
        viewport,
        hosts,
      },
      use,
      testInfo,
    ) => {
      const choices = {
        browserName,
        channel,
        connectOptions,
        launchOptions,
        baseURL,
        proxy,
        storageState,
        viewport,
        hosts,
      };
      const trace = desktopOptions.trace === '' ? undefined : desktop.trace;
      await desktop.orca.prepareForBrowser();
      const launch = (): ReturnType<typeof launchChromium> => launchChromium(playwright.chromium, desktop, choices);
      const context = await logOf(desktop.orca).act({ call: 'chromium.launch', args: [] }, launch);
      const finishConcealing = trace && (await concealPasswords(context, trace));
      await use(context);
      finishConcealing?.();
      // The trace's last screenshot needs the browser.
      if (trace && hasFailed(testInfo)) await addFailure(trace, testInfo);
      else if (desktopOptions.trace) await trace?.flush();
      await context.close();
    },
    { scope: 'test', timeout: FIXTURE_TIMEOUT },
  ],

  page: [
    async ({ context, desktop }, use) => {
      const page = context.pages()[0] ?? (await context.newPage());
      // The address bar has the focus at first, and Orca then says nothing of the page.
      await page.bringToFront();
      await desktop.orca.waitUntilQuiet({});
      await use(page);
    },
    { scope: 'test', timeout: FIXTURE_TIMEOUT },
  ],

  orca: async ({ desktop, page }, use) => {
    await use(toPageOrca(desktop, page));
  },
});

function screenFor(viewport: ViewportSize | null, scale = 1): ScreenSize | undefined {
  if (!viewport) return undefined;
  const width = Math.max(viewport.width + FRAME.width, 640);
  const height = viewport.height + FRAME.height;
  return { width: Math.ceil(width * scale), height: Math.ceil(height * scale) };
}
