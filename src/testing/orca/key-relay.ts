/**
 * On Wayland, Orca hears of a key from the compositor's keyboard monitor, which sway lacks, or else from the program.
 * But Chromium reports no key, and from Orca 48 Firefox is not told which to drop. So for browsers the kit is the monitor.
 */
import type { KeyboardDevice, KeyboardState, KeyTransition } from '../display-server.js';
import type { Orca } from './orca.js';

export function withKeyRelay(device: KeyboardDevice, runningOrca: () => Orca | undefined): KeyboardDevice {
  /** A key event carries the state from before the key. */
  let before: KeyboardState = { depressed: 0, latched: 0, locked: 0, group: 0 };
  return {
    setKeymap: (keymap) => device.setKeymap(keymap),
    setState(state) {
      before = state;
      return device.setState(state);
    },
    async send(transitions) {
      const orca = runningOrca();
      let state = before;
      before = transitions.at(-1)?.state ?? before;
      if (!orca?.needsKeyRelay) return device.send(transitions);
      let forProgram: KeyTransition[] = [];
      for (const transition of transitions) {
        // Firefox must have reported a chord's modifier before Orca gets its last key from here.
        if (transition.down && forProgram.length > 0) {
          await device.send(forProgram);
          await orca.listener.pace();
          forProgram = [];
        }
        const isOrcas = await orca.relayKey({ ...transition, state });
        state = transition.state;
        if (!isOrcas) forProgram.push(transition);
      }
      return device.send(forProgram);
    },
  };
}
