import { MullionError } from '../core/errors.js';
import type { Capability } from './contract.js';

const ABILITIES: Record<Capability, string> = {
  maximize: 'maximise a window',
  minimize: 'minimise a window',
  fullscreen: 'show a window in full screen',
  keepAbove: 'keep a window above the others',
  position: 'let an app place its windows',
  icon: "take a window's icon from the app",
  translucency: 'show what is behind a window',
  moveResize: 'move or resize a window for the app',
  windowMenu: 'show a window menu',
  activation: 'let an app focus a window',
  activationToken: 'make activation tokens',
  portalParent: 'name a window to a portal',
  fractionalScale: 'give a window a fractional scale',
};

export const CAPABILITIES = Object.keys(ABILITIES) as readonly Capability[];

export function unsupported(capability: Capability): MullionError {
  const message = `This display cannot ${ABILITIES[capability]}. Check supports('${capability}') on the backend first.`;
  return new MullionError('unsupported', message);
}
