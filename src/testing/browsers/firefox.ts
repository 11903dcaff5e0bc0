import { writeFileSync } from 'node:fs';
import { join } from 'node:path';
import type { BrowserCommand, BrowserKind, BrowserSetup } from './contract.js';

const NO_GREETINGS = {
  'browser.aboutwelcome.enabled': false,
  'browser.newtabpage.enabled': false,
  'browser.newtab.preload': false,
  'browser.preonboarding.enabled': false,
  'browser.shell.checkDefaultBrowser': false,
  'browser.startup.homepage_override.mstone': 'ignore',
  'browser.startup.page': 0,
  'browser.toolbars.bookmarks.visibility': 'never',
  'browser.translations.enable': false,
  'browser.uitour.enabled': false,
  'browser.formfill.enable': false,
  'datareporting.policy.dataSubmissionEnabled': false,
  'extensions.formautofill.addresses.enabled': false,
  'extensions.formautofill.creditCards.enabled': false,
  'security.sandbox.warn_unprivileged_namespaces': false,
  'signon.rememberSignons': false,
  'termsofuse.bypassNotification': true,
  'toolkit.telemetry.reportingpolicy.firstRun': false,
};

const NO_SERVICES = {
  'app.normandy.enabled': false,
  'app.update.disabledForTesting': true,
  'browser.discovery.enabled': false,
  'browser.ml.enable': false,
  'browser.newtabpage.activity-stream.feeds.system.topstories': false,
  'browser.newtabpage.activity-stream.feeds.system.topsites': false,
  'browser.newtabpage.activity-stream.showSponsored': false,
  'browser.newtabpage.activity-stream.showSponsoredTopSites': false,
  'browser.region.network.url': '',
  'browser.region.update.enabled': false,
  'browser.safebrowsing.blockedURIs.enabled': false,
  'browser.safebrowsing.downloads.enabled': false,
  'browser.safebrowsing.malware.enabled': false,
  'browser.safebrowsing.phishing.enabled': false,
  'browser.safebrowsing.provider.mozilla.updateURL': '',
  'browser.search.suggest.enabled': false,
  'browser.search.update': false,
  'browser.topsites.contile.enabled': false,
  'datareporting.healthreport.uploadEnabled': false,
  'datareporting.usage.uploadEnabled': false,
  'dom.push.connection.enabled': false,
  'extensions.blocklist.enabled': false,
  'extensions.getAddons.cache.enabled': false,
  'extensions.systemAddon.update.enabled': false,
  'extensions.update.enabled': false,
  'media.gmp-manager.updateEnabled': false,
  'media.peerconnection.ice.proxy_only': true,
  'network.captive-portal-service.enabled': false,
  'network.connectivity-service.enabled': false,
  'network.dns.disablePrefetch': true,
  'network.http.speculative-parallel-limit': 0,
  'network.trr.mode': 5,
  // The one address that turns remote settings off.
  'services.settings.server': 'data:,#remote-settings-dummy/v1',
};

const FOR_TESTS = {
  'accessibility.force_disabled': -1,
  'general.smoothScroll': false,
};

export const FIREFOX: BrowserKind = { programs: ['firefox', 'firefox-esr'], debianPackage: 'firefox-esr', prepare };

function prepare({ profile, proxyPort, hosts, isOnWayland }: BrowserSetup): BrowserCommand {
  const proxy = {
    'network.proxy.type': 1,
    'network.proxy.http': '127.0.0.1',
    'network.proxy.http_port': proxyPort,
    'network.proxy.ssl': '127.0.0.1',
    'network.proxy.ssl_port': proxyPort,
    'network.proxy.no_proxies_on': hosts.join(','),
    'network.proxy.allow_bypass': false,
    'network.proxy.failover_direct': false,
  };
  const preferences = Object.entries({ ...NO_GREETINGS, ...NO_SERVICES, ...FOR_TESTS, ...proxy });
  const lines = preferences.map(([name, value]) => `user_pref("${name}", ${JSON.stringify(value)});\n`);
  writeFileSync(join(profile, 'user.js'), lines.join(''));
  const window = { 'chrome://browser/content/browser.xhtml': { 'main-window': { sizemode: 'maximized' } } };
  writeFileSync(join(profile, 'xulstore.json'), JSON.stringify(window));
  const env = {
    GNOME_ACCESSIBILITY: '1',
    MOZ_ENABLE_WAYLAND: isOnWayland ? '1' : '0',
    MOZ_CRASHREPORTER_DISABLE: '1',
    // A release ignores `services.settings.server` without it.
    MOZ_REMOTE_SETTINGS_DEVTOOLS: '1',
  };
  return { args: ['--no-remote', '--profile', profile], env };
}
