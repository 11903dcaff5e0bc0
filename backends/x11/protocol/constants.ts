export const NONE = 0;
export const CURRENT_TIME = 0;

export const EventCode = {
  keyPress: 2,
  keyRelease: 3,
  buttonPress: 4,
  buttonRelease: 5,
  motion: 6,
  enter: 7,
  leave: 8,
  focusIn: 9,
  focusOut: 10,
  keymap: 11,
  expose: 12,
  destroy: 17,
  unmap: 18,
  map: 19,
  reparent: 21,
  configure: 22,
  property: 28,
  clientMessage: 33,
  generic: 35,
} as const;

export const EventMask = {
  /** Press and release. */
  keys: 0x3,
  /** Press, release, enter, leave and motion. */
  pointer: 0x7c,
  keymapState: 1 << 14,
  exposure: 1 << 15,
  structure: 1 << 17,
  substructure: 1 << 19,
  substructureRedirect: 1 << 20,
  focus: 1 << 21,
  property: 1 << 22,
} as const;

/** Why a focus or crossing event happened. */
export const NotifyMode = { grab: 1, ungrab: 2 } as const;
