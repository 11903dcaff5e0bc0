import { MUTTER } from './displays.js';
import { conform } from './suite.js';

conform('GTK, mutter', 'gtk', MUTTER);
