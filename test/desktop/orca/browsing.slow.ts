import { describeBrowsing } from './browsing-suite.js';

for (const display of ['x11', 'wayland'] as const) {
  for (const browser of ['firefox', 'chromium'] as const) {
    describeBrowsing({ display, browser, orcaStarts: 'first', isThorough: true });
    describeBrowsing({ display, browser, orcaStarts: 'last', isThorough: false });
  }
}
