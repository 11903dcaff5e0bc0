import { computed, signal } from '@preact/signals-core';
import type { Context } from '../context.js';
import type { Appearance, Look } from './contract.js';

export function createAppearance(context: Context, firstFrame?: Promise<void>): Appearance {
  const look = signal<Look>({});
  // Two values, so that reading the same font again changes nothing.
  const family = computed(() => look.value.font?.family);
  const size = computed(() => look.value.font?.size);
  const publish = (next: Look): void => context.guard(() => (look.value = next));
  return {
    dark: computed(() => look.value.dark ?? false),
    highContrast: computed(() => look.value.highContrast ?? false),
    accent: computed(() => look.value.accent),
    reducedMotion: computed(() => look.value.reducedMotion ?? false),
    font: computed(() => (family.value && size.value ? { family: family.value, size: size.value } : undefined)),
    textScale: computed(() => look.value.textScale ?? 1),
    ready: import('./follow.js')
      .then(({ followLook }) => followLook(context, publish, firstFrame))
      .catch(context.onError),
  };
}
