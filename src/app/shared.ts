import type { ReadonlySignal } from '@preact/signals-core';
import type { Accessibility } from '../../a11y/contract.js';
import type { Backend } from '../../backends/contract.js';
import type { Services } from '../../services/services.js';
import type { AssetRules } from '../images/policy.js';
import type { Renderer } from '../render/renderer.js';
import type { TextEngine } from '../text/text-engine.js';
import type { Formats } from '../views/base/host.js';
import type { Scope } from '../views/base/scope.js';
import type { Route } from './ime/choose.js';
import type { InputQueue } from './input-queue.js';

/** What all of an app's windows have in common. */
export interface Shared {
  readonly id: string;
  readonly backend: Backend;
  readonly text: TextEngine;
  readonly services: Services;
  readonly assets: AssetRules;
  readonly scope: Scope;
  readonly locale: string;
  readonly formats: Formats;
  readonly env: NodeJS.ProcessEnv;
  readonly reducedMotion: ReadonlySignal<boolean>;
  readonly outlines: ReadonlySignal<boolean>;
  readonly showsDamage: ReadonlySignal<boolean>;
  /** D-Bus is loaded only after this. */
  readonly firstFrame: Promise<void>;
  readonly renderer: Renderer;
  readonly input: InputQueue;
  readonly inputRoutes: readonly Route[];
  /** Undefined on the headless backend, whose windows no screen reader could reach. */
  readonly accessibility: Accessibility | undefined;
}
