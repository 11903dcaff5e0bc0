import { MullionError } from '../../core/errors.js';
import type { ScreenSize, StartDisplay } from './display-server.js';
import { SERVICES } from './services/desktop-services.js';
import { type InputMethodName, parseInputMethod } from './input-method.js';
import { startSway } from './wayland/display.js';
import { startX11 } from './x11/display.js';

/** For `startDesktop`: the display, and the daemons to start with it. */
export interface DesktopOptions {
  /** Xvfb, or headless sway. Default: `x11`. */
  readonly display?: 'x11' | 'wayland';
  /** Starts Orca at once. Default: false. */
  readonly orca?: boolean;
  /** Starts xdg-desktop-portal with its GTK backend. Default: false. */
  readonly portal?: boolean;
  /** Starts gnome-keyring, unlocked, with the password `test`. Default: false. */
  readonly keyring?: boolean;
  /** Starts dunst. Default: false. */
  readonly notifications?: boolean;
  /** Starts IBus or Fcitx5 with an engine switched on, such as `ibus:hangul`. Default: `none`. */
  readonly inputMethod?: InputMethodName | 'none';
  /** Whether openbox runs. X11 only. Default: true. */
  readonly windowManager?: boolean;
  /** Of the screen, in its own pixels. Default: 1280×800. */
  readonly size?: ScreenSize;
  /** `Xft.dpi` over 96 on X11, the output's scale on Wayland. Default: 1. */
  readonly scale?: number;
  /** XKB layouts: `de`, `us(intl)`, `us,ru`. Default: `us`. */
  readonly keyboardLayout?: string;
  /** XKB options: `compose:ralt,grp:alt_shift_toggle`. */
  readonly keyboardOptions?: string;
  /** Whether the session bus and the accessibility bus run. Default: true. */
  readonly buses?: boolean;
  /** More arguments for Xvfb, such as `['-extension', 'MIT-SHM']`. X11 only. */
  readonly xServerArguments?: readonly string[];
  /** A folder for an HTML file of each action, with its speech, a screenshot and the tree. Default: `''`, for none. */
  readonly trace?: string;
}

export const DISPLAYS: Record<Required<DesktopOptions>['display'], StartDisplay> = {
  x11: startX11,
  wayland: startSway,
};

const DEFAULTS: Required<DesktopOptions> = {
  display: 'x11',
  orca: false,
  portal: false,
  keyring: false,
  notifications: false,
  inputMethod: 'none',
  windowManager: true,
  size: { width: 1280, height: 800 },
  scale: 1,
  keyboardLayout: 'us',
  keyboardOptions: '',
  buses: true,
  xServerArguments: [],
  trace: '',
};

const MAXIMUM_SIDE = 16_384;

/** Checks the options and fills in the defaults. */
export function resolveOptions(given: DesktopOptions): Required<DesktopOptions> {
  const entries = Object.entries(given).filter(([, value]) => value !== undefined);
  for (const [name, value] of entries) {
    demand(Object.hasOwn(DEFAULTS, name), `There is no option "${name}". Use: ${Object.keys(DEFAULTS).join(', ')}.`);
    const type = typeof DEFAULTS[name as keyof DesktopOptions];
    demand(value !== null && typeof value === type, `The option "${name}" takes a value of type ${type}.`);
  }
  const options: Required<DesktopOptions> = { ...DEFAULTS, ...Object.fromEntries(entries) };
  const { display, size, scale, xServerArguments } = options;
  demand(
    Object.hasOwn(DISPLAYS, display),
    `There is no display "${display}". Use: ${Object.keys(DISPLAYS).join(', ')}.`,
  );
  demand(
    [size.width, size.height].every((side) => Number.isInteger(side) && side >= 1 && side <= MAXIMUM_SIDE),
    `A screen's sides are whole numbers from 1 to ${MAXIMUM_SIDE}, not ${size.width}×${size.height}.`,
  );
  demand(scale >= 0.25 && scale <= 8, `A scale is from 0.25 to 8, not ${scale}.`);
  demand(Array.isArray(xServerArguments), 'The option "xServerArguments" takes an array of strings.');
  demand(options.buses || !options.orca, 'Orca needs the buses. Leave out "buses: false".');
  for (const service of SERVICES) {
    demand(options.buses || !options[service], `The option "${service}" needs the buses. Leave out "buses: false".`);
  }
  if (options.inputMethod !== 'none') {
    parseInputMethod(options.inputMethod);
    demand(options.buses, 'An input method needs the buses. Leave out "buses: false".');
  }
  demand(
    display === 'x11' || (options.windowManager && xServerArguments.length === 0),
    'The options "windowManager" and "xServerArguments" are for X11 only.',
  );
  return options;
}

function demand(condition: boolean, message: string): void {
  if (!condition) throw new MullionError('invalid-argument', message);
}
