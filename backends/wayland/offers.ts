import type { Capability } from '../contract.js';
import { XdgToplevelWmCapabilities as Offer } from './generated/xdg-shell.js';

/** The capabilities that a compositor may leave out of xdg-shell, with their numbers in `wm_capabilities`. */
export const OFFERS = {
  maximize: Offer.maximize,
  minimize: Offer.minimize,
  fullscreen: Offer.fullscreen,
  windowMenu: Offer.window_menu,
} as const satisfies Partial<Record<Capability, number>>;

export const WESTON_GLOBAL = 'weston_desktop_shell';

/**
 * sway 1.10 and 1.11 take the number of full screen, 3, for a set of bits, and so announce the first two instead:
 * https://github.com/swaywm/sway/commit/c5456be75
 */
export function correctOffers(announced: number[]): number[] {
  const isMixedUp =
    announced.length === 2 && announced.includes(OFFERS.windowMenu) && announced.includes(OFFERS.maximize);
  return isMixedUp ? [OFFERS.fullscreen] : announced;
}

/** Before xdg-shell 5, a compositor ignores in silence what it cannot do. These two are known to. */
export function guessOffers(hasGlobal: (name: string) => boolean, env: NodeJS.ProcessEnv): number[] {
  // A compositor nested in sway inherits the variable.
  if (env.SWAYSOCK && hasGlobal('zwlr_layer_shell_v1')) return [OFFERS.fullscreen];
  return Object.values(OFFERS).filter((offer) => offer !== OFFERS.windowMenu || !hasGlobal(WESTON_GLOBAL));
}
