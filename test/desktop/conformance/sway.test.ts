import { SWAY } from './displays.js';
import { conform } from './suite.js';

conform('sway', 'wayland', SWAY);
