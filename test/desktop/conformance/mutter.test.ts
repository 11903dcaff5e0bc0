import { MUTTER } from './displays.js';
import { conform } from './suite.js';

conform('mutter', 'wayland', MUTTER);
