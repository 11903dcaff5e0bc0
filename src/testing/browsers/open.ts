import { inspect } from 'node:util';
import { MullionError } from '../../../core/errors.js';
import { AtspiDriver, type Stage } from '../atspi/driver.js';
import { type Scope, withScope } from '../locators/locator.js';
import { Query } from '../locators/query.js';
import { expectBrowser } from '../orca/browsers.js';
import type { Program } from '../processes/program.js';
import type { WaitOptions } from '../waiting.js';
import { THE_PAGE, waitUntilLoaded } from './page.js';
import { type BrowserName, prepareBrowser } from './prepare.js';

/** For `desktop.openBrowser`. The timeout is 60 seconds by default. */
export interface BrowserOptions extends WaitOptions {
  /** What it may reach besides loopback and the page's own host: `cdn.example.org`, `*.example.org`, or `*` for all. */
  readonly hosts?: readonly string[];
  /** The browser's program, where it has none of the usual names on the `PATH`. */
  readonly executable?: string;
}

/** A running browser. Its locators look in the page that shows. */
export interface BrowserPage extends Program, Scope {
  /** The browser's own window, with its toolbar and dialogs. */
  readonly browser: Scope;
  /** The hosts that it was kept from so far. */
  readonly blockedHosts: readonly string[];
}

const START_TIMEOUT = 60_000;
const PROTOCOLS = ['http:', 'https:', 'file:', 'data:', 'about:'];

export async function openBrowser(
  stage: Stage,
  name: BrowserName,
  url: string | URL,
  { hosts = [], executable, timeout = START_TIMEOUT }: BrowserOptions = {},
): Promise<BrowserPage> {
  const { session } = stage;
  const { href, hostname } = parseUrl(url);
  session.assertOpen();
  // A browser asks only at its start whether accessibility is on.
  await stage.client();
  const allowed = hostname && Array.isArray(hosts) ? [hostname, ...hosts] : hosts;
  const { guard, args, env, ...prepared } = await prepareBrowser(session.env, name, { executable, hosts: allowed });
  let program: Program | undefined;
  try {
    await expectBrowser(stage);
    program = await session.launch(prepared.executable, [...args, href], { env });
    program.whenEnded(() => guard.close());
    const whole = new Query(new AtspiDriver(stage, program));
    await waitUntilLoaded(whole, href, timeout);
    await stage.runningOrca()?.waitUntilOnPage({ browser: program, timeout });
    const page = Object.assign(withScope(program, whole.with(THE_PAGE)), { browser: withScope({}, whole) });
    return Object.defineProperty(page, 'blockedHosts', { get: () => guard.blockedHosts }) as BrowserPage;
  } catch (error) {
    await program?.close();
    guard.close();
    throw error;
  }
}

function parseUrl(url: string | URL): URL {
  const parsed = URL.canParse(String(url)) ? new URL(url) : undefined;
  if (parsed && PROTOCOLS.includes(parsed.protocol)) return parsed;
  const remedy = 'Give a whole address, such as "http://localhost:3000/", or one from pathToFileURL().';
  throw new MullionError('invalid-argument', `A browser cannot open ${inspect(url)}. ${remedy}`);
}
