/** A line of the server's output. `time` is in milliseconds, as from `Date.now()`. */
export type OutputEvent =
  | { readonly kind: 'speech'; readonly time: number; readonly text: string }
  | { readonly kind: 'cancel'; readonly time: number }
  | { readonly kind: 'braille'; readonly time: number; readonly text: string; readonly cursor?: number };
