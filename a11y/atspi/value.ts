import { BusInterface } from '../../core/dbus/interface.js';
import { clamp } from '../../core/geometry.js';
import type { RangeValue } from '../node.js';
import { perform, type Target } from './target.js';

export const value = new BusInterface<Target>('org.a11y.atspi.Value')
  .property('MinimumValue', 'd', (target) => rangeOf(target).min)
  .property('MaximumValue', 'd', (target) => rangeOf(target).max)
  .property('MinimumIncrement', 'd', (target) => rangeOf(target).step)
  .property('CurrentValue', 'd', (target) => rangeOf(target).current, setValue)
  .property('Text', 's', (target) => rangeOf(target).text ?? '');

function rangeOf({ entry }: Target): RangeValue {
  return entry.description.value!;
}

// A refusal is no error reply: libatspi 2.46 crashes on one to this property. The client reads the value back.
function setValue(target: Target, wanted: number): void {
  const { min, max } = rangeOf(target);
  if (!Number.isNaN(wanted)) perform(target, { type: 'set-value', value: clamp(wanted, min, max) });
}
