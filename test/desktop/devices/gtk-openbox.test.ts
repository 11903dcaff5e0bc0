import { deviceTests } from './suite.js';

deviceTests('openbox', 'gtk');
