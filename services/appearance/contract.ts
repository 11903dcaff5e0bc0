import type { ReadonlySignal } from '@preact/signals-core';

/** The font that the user chose for the desktop's controls. */
export interface InterfaceFont {
  readonly family: string;
  /** In logical pixels, before `textScale`. */
  readonly size: number;
}

/** How the user wants programs to look. Each signal changes when the setting does. */
export interface Appearance {
  readonly dark: ReadonlySignal<boolean>;
  readonly highContrast: ReadonlySignal<boolean>;
  /** `#rrggbb`, where the desktop has an accent colour. */
  readonly accent: ReadonlySignal<string | undefined>;
  readonly reducedMotion: ReadonlySignal<boolean>;
  readonly font: ReadonlySignal<InterfaceFont | undefined>;
  /** 1 unless the user has asked for larger or smaller text. */
  readonly textScale: ReadonlySignal<number>;
  /**
   * Await it before the first frame. It resolves once the settings files are read and the portal has answered, or
   * has had 100 ms to. It never rejects.
   */
  readonly ready: Promise<void>;
}

/** What one source of settings says. It leaves out what it has no opinion on. */
export interface Look {
  readonly dark?: boolean;
  readonly highContrast?: boolean;
  readonly accent?: string;
  readonly reducedMotion?: boolean;
  readonly font?: InterfaceFont;
  readonly textScale?: number;
}
