import { OPENBOX } from './displays.js';
import { conform } from './suite.js';

conform('GTK, openbox', 'gtk', OPENBOX);
