// One of the setups of browsing.slow.ts, so that every run has Orca on a web page.
import { describeBrowsing } from './browsing-suite.js';

describeBrowsing({ display: 'x11', browser: 'firefox', orcaStarts: 'first', isThorough: false });
