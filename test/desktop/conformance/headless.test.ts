import { conform } from './suite.js';

conform('headless', 'headless');
