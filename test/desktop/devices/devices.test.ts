import { describe } from 'vitest';
import { deviceTests } from './suite.js';

describe('under openbox', () => deviceTests('openbox', 'x11'));
describe('under mutter', () => deviceTests('mutter', 'wayland'));
