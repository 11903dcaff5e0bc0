import { deviceTests } from './suite.js';

deviceTests('mutter', 'gtk');
