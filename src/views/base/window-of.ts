import { MullionError } from '../../../core/errors.js';
import type { AppWindow } from '../../app/contract.js';
import type { WindowHost } from './host.js';
import { demand } from './props.js';

/** The inside of a window that the app holds. */
export function windowOf(window: AppWindow): WindowHost {
  demand(
    typeof window === 'object' && window && 'openOverlay' in window,
    'Expected a window from app.openWindow',
    window,
  );
  if (window.closed) throw new MullionError('invalid-state', 'The window is closed.');
  return window as AppWindow & WindowHost;
}
