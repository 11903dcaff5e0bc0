import { signal, untracked } from '@preact/signals-core';
import type { Behaviour, ViewSpec } from './spec.js';

const loading = new Set<Promise<unknown>>();

/** Settles once the code of every view made so far is there, so that a window's first frame and size are right. */
export async function viewsLoaded(): Promise<void> {
  await Promise.allSettled(loading);
}

/**
 * For a kind of view whose code loads when the first one is made. The function that it returns gives a spec which acts
 * as `meanwhile`, and then as what `make` makes. Whatever is not a function stays as in `meanwhile`.
 */
export function onDemand<Module>(
  load: () => Promise<Module>,
): (meanwhile: ViewSpec, make: (module: Module) => ViewSpec) => ViewSpec {
  const module = signal<Module | undefined>(undefined);
  let arrival: Promise<unknown> | undefined;

  return (meanwhile, make) => {
    loading.add((arrival ??= load().then((loaded) => (module.value = loaded))));
    // The failure is reported by each view that is shown.
    arrival.catch(() => {});
    let made: ViewSpec | undefined;
    const spec = (): ViewSpec => {
      const loaded = module.value;
      return loaded ? (made ??= untracked(() => make(loaded))) : meanwhile;
    };
    const behaviours = (): readonly Behaviour[] => spec().behaviours ?? [];
    const relay: Behaviour = {
      mount(view) {
        if (module.peek()) return;
        view.window.expect(arrival!);
        view.guard(() => arrival);
      },
      pointer: (event, view) => behaviours().some((each) => each.pointer?.(event, view)),
      observe: (event, view) => behaviours().forEach((each) => each.observe?.(event, view)),
      key: (event, view) => behaviours().some((each) => each.key?.(event, view)),
      focus: (cause, view) => behaviours().forEach((each) => each.focus?.(cause, view)),
      blur: (view) => behaviours().forEach((each) => each.blur?.(view)),
    };
    return {
      ...meanwhile,
      behaviours: [relay],
      measure: (maxWidth, view) => (spec().measure ?? meanwhile.measure!)(maxWidth, view),
      populate: meanwhile.populate && ((size, view) => spec().populate!(size, view)),
      paint: (painter, view) => spec().paint?.(painter, view),
      cursor: (position, view) => spec().cursor?.(position, view),
      pointOfInterest: (view) => spec().pointOfInterest?.(view),
      describe: (view) => spec().describe!(view),
      perform: (request, view) => spec().perform?.(request, view) ?? false,
    };
  };
}
