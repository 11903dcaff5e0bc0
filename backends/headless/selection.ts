import type { SelectionDriver } from '../transfer/clipboard.js';
import type { TransferSource } from '../transfer/source.js';

/** A selection that only this backend sees. */
export function memorySelection(onChange: () => void): SelectionDriver {
  let held: TransferSource | undefined;
  return {
    current: async () => held,
    async own(source) {
      held = source;
      onChange();
    },
  };
}
