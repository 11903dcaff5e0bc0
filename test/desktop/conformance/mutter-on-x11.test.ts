// Unlike openbox, this window manager keeps minimised windows mapped and forgets the sizes of hidden ones.
import { afterAll, beforeAll, beforeEach } from 'vitest';
import { MUTTER_ON_X11 } from './displays.js';
import { Stage } from './stage.js';
import { stateTests } from './states.js';

const stage = new Stage('x11', MUTTER_ON_X11, new Set(['maximize', 'fullscreen', 'minimize', 'state.minimized']));
beforeAll(() => stage.start());
beforeEach(() => stage.waitUntilEmpty());
afterAll(() => stage.desktop?.close());
stateTests(stage);
