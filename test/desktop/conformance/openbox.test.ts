import { OPENBOX } from './displays.js';
import { conform } from './suite.js';

conform('X11, openbox', 'x11', OPENBOX);
