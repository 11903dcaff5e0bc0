export const AREAS = {
  runtime: 'Runtime',
  backends: 'Backends',
  libraries: 'Libraries',
  fonts: 'Fonts',
  services: 'Desktop services',
  'input-method': 'Input method',
  accessibility: 'Accessibility',
} as const;

/** `failed`: no app can show a window. `warning`: some feature is lost. `unused`: absent, and nothing is lost. */
export type Status = 'ok' | 'unused' | 'warning' | 'failed';

export interface Check {
  readonly name: string;
  readonly status: Status;
  readonly detail: string;
  /** Unless the status is `ok`. */
  readonly remedy?: string;
}

export const ok = (name: string, detail: string): Check => ({ name, status: 'ok', detail });
