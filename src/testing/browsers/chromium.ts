import { mkdirSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import type { BrowserCommand, BrowserKind, BrowserSetup } from './contract.js';

/** A port that Chromium refuses to use, for the services that no switch turns off. */
const NOWHERE = 'http://127.0.0.1:9/';

const QUIET = [
  '--no-first-run',
  '--no-default-browser-check',
  '--disable-background-networking',
  '--disable-component-update',
  '--disable-component-extensions-with-background-pages',
  '--disable-default-apps',
  '--disable-domain-reliability',
  '--disable-extensions',
  '--disable-sync',
  '--disable-quic',
  '--disable-search-engine-choice-screen',
  '--no-pings',
  `--component-updater=url-source=${NOWHERE}`,
  `--gaia-url=${NOWHERE}`,
  `--gcm-checkin-url=${NOWHERE}`,
  `--google-base-url=${NOWHERE}`,
];

const DISABLED_FEATURES = [
  'AimEnabled',
  'AimServerEligibilityEnabled',
  'AutofillServerCommunication',
  'MediaRouter',
  'NetworkTimeServiceQuerying',
  'OptimizationHints',
  'PreconnectToSearch',
  'Translate',
];

const PREFERENCES = {
  autofill: { profile_enabled: false, credit_card_enabled: false },
  bookmark_bar: { show_on_all_tabs: false },
  browser: { enable_spellchecking: false },
  credentials_enable_service: false,
  net: { network_prediction_options: 2 },
  profile: { password_manager_leak_detection: false },
  safebrowsing: { enabled: false },
  search: { suggest_enabled: false },
  spellcheck: { dictionaries: [], dictionary: '' },
  translate: { enabled: false },
  webrtc: { ip_handling_policy: 'disable_non_proxied_udp' },
};

export const CHROMIUM: BrowserKind = {
  programs: ['chromium', 'chromium-browser', 'google-chrome'],
  debianPackage: 'chromium',
  prepare,
};

function prepare({ profile, proxyPort, hosts, isOnWayland }: BrowserSetup): BrowserCommand {
  mkdirSync(join(profile, 'Default'));
  writeFileSync(join(profile, 'Default/Preferences'), JSON.stringify(PREFERENCES));
  const args = [
    ...QUIET,
    `--disable-features=${DISABLED_FEATURES.join(',')}`,
    `--user-data-dir=${profile}`,
    `--proxy-server=http://127.0.0.1:${proxyPort}`,
    `--proxy-bypass-list=${['localhost', ...hosts].join(';')}`,
    `--ozone-platform=${isOnWayland ? 'wayland' : 'x11'}`,
    '--force-renderer-accessibility',
    '--password-store=basic',
    '--start-maximized',
    '--disable-gpu',
    '--disable-dev-shm-usage',
    '--disable-smooth-scrolling',
  ];
  // It refuses to run as root with its sandbox. The second switch drops the bar that warns of the first.
  if (process.getuid?.() === 0) args.push('--no-sandbox', '--test-type');
  return { args, env: { ACCESSIBILITY_ENABLED: '1' } };
}
