import { BARE_X11 } from './displays.js';
import { conform } from './suite.js';

conform('X11, no manager', 'x11', BARE_X11);
