import { effect as signalsEffect } from '@preact/signals-core';
import { watched } from '../core/callbacks.js';

/** Runs a function now, and again whenever a signal that it read changes. If it rejects, that goes to `onError`. */
export const effect: typeof signalsEffect = (work, options) =>
  signalsEffect(function () {
    return watched(work.call(this));
  }, options);
