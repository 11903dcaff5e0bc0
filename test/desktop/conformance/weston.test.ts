import { WESTON } from './displays.js';
import { conform } from './suite.js';

conform('weston', 'wayland', WESTON);
