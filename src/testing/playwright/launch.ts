import type { BrowserContext, BrowserType, PlaywrightTestOptions, PlaywrightWorkerOptions } from '@playwright/test';
import { writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { MullionError } from '../../../core/errors.js';
import { prepareBrowser } from '../browsers/prepare.js';
import type { Desktop } from '../desktop.js';

export interface LaunchChoices
  extends
    Pick<PlaywrightWorkerOptions, 'browserName' | 'channel' | 'connectOptions' | 'launchOptions'>,
    Pick<PlaywrightTestOptions, 'baseURL' | 'proxy' | 'storageState' | 'viewport'> {
  readonly hosts: readonly string[];
}

/** The programs of Playwright's channels. With no channel, it is the first Chromium on the `PATH`. */
const CHANNELS: Partial<Record<string, string>> = {
  chrome: 'google-chrome',
  'chrome-beta': 'google-chrome-beta',
  'chrome-dev': 'google-chrome-unstable',
  msedge: 'microsoft-edge',
  'msedge-beta': 'microsoft-edge-beta',
  'msedge-dev': 'microsoft-edge-dev',
};

/** The desktop knows its processes by their environment, which Chromium overwrites. So a shell stays as its parent. */
const PARENT_SCRIPT = '#!/bin/sh\n"$MULLION_BROWSER" "$@"\nexit $?\n';

/** Starts the system's Chromium on the desktop. Playwright adds the test's own options, such as `locale`. */
export async function launchChromium(
  chromium: BrowserType,
  desktop: Desktop,
  choices: LaunchChoices,
): Promise<BrowserContext> {
  assertSupported(choices);
  const { launchOptions, channel = '', baseURL = '', hosts, storageState } = choices;
  const host = URL.canParse(baseURL) ? new URL(baseURL).hostname : '';
  const { guard, profile, executable, args, env } = await prepareBrowser(desktop.env, 'chromium', {
    executable: launchOptions.executablePath ?? CHANNELS[channel],
    hosts: host && Array.isArray(hosts) ? [host, ...hosts] : hosts,
  });
  try {
    const script = join(profile, 'start');
    writeFileSync(script, PARENT_SCRIPT, { mode: 0o700 });
    const context = await chromium.launchPersistentContext(profile, {
      executablePath: script,
      channel: undefined,
      // Without a window, it has nothing to tell Orca.
      headless: false,
      args: [...args.filter((arg) => !isPlaywrights(arg, choices)), ...(launchOptions.args ?? [])],
      env: { ...launchOptions.env, ...desktop.ownedEnv, ...env, MULLION_BROWSER: executable },
    });
    context.once('close', () => guard.close());
    // A persistent context takes no such option.
    if (storageState) await context.setStorageState(storageState);
    return context;
  } catch (error) {
    guard.close();
    throw error;
  }
}

/** Playwright names the profile itself, and sizes the window to a viewport. */
function isPlaywrights(arg: string, { viewport }: LaunchChoices): boolean {
  return arg.startsWith('--user-data-dir=') || (arg === '--start-maximized' && viewport !== null);
}

function assertSupported({ browserName, connectOptions, proxy, launchOptions }: LaunchChoices): void {
  if (browserName === 'firefox') {
    // Playwright 1.66 opens each BiDi session with emulation.setMediaFeaturesOverride, which Firefox 153 lacks.
    const remedy = "Use a Chromium project, or desktop.openBrowser('firefox', url) of mullion/testing.";
    refuse(`Playwright cannot drive the system's Firefox, so this fixture has only Chromium. ${remedy}`);
  }
  if (browserName !== 'chromium') refuse(`This fixture has only Chromium, not ${browserName}. Use a Chromium project.`);
  if (connectOptions) refuse('Orca cannot hear a remote browser. Leave out "connectOptions".');
  if (proxy || launchOptions.proxy) {
    refuse('The browser has a proxy of the kit\'s, which keeps it to the option "hosts". Leave out "proxy".');
  }
}

function refuse(message: string): never {
  throw new MullionError('unsupported', message);
}
