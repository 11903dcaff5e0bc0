import { readFileSync } from 'node:fs';
import { debugLog } from '../../core/log.js';
import type { Pointer } from '../../native/ffi.js';
import { createXkbContext, XKB_COMPOSE_COMPOSING, XKB_FORMAT_TEXT_V1, xkbcommon } from '../../native/xkbcommon.js';

const LOCALE_TABLE = Buffer.from('include "%L"\n');
const FALLBACK_LOCALE = 'en_US.UTF-8';
const DEAD_ACUTE = 0xfe51;

const log = debugLog('keyboard');

/** The user's own Compose file, from where libxkbcommon would look for it if `env` were the process's. */
export function readUserComposeFile({ XCOMPOSEFILE, XDG_CONFIG_HOME, HOME }: NodeJS.ProcessEnv): Buffer | undefined {
  const config = XDG_CONFIG_HOME || (HOME && `${HOME}/.config`);
  for (const path of [XCOMPOSEFILE, config && `${config}/XCompose`, HOME && `${HOME}/.XCompose`]) {
    try {
      if (path) return readFileSync(path);
    } catch {
      // Most users have none of these.
    }
  }
  return undefined;
}

/** An `xkb_compose_state` for the user's file, or failing that the locale's. Null where the system has none. */
export function createComposeState(env: NodeJS.ProcessEnv, userFile: Buffer | undefined): Pointer | null {
  // Text is Unicode here whatever the locale says, and the tables for C and for old encodings are not.
  const language = /^[a-z]{2,3}_[A-Z]{2}/.exec(env.LC_ALL || env.LC_CTYPE || env.LANG || '')?.[0];
  for (const text of userFile ? [userFile, LOCALE_TABLE] : [LOCALE_TABLE]) {
    const local = language ? compile(text, `${language}.UTF-8`) : null;
    // For a locale that X does not know, libxkbcommon skips the include and reports success.
    if (local && knowsDeadKeys(local)) return local;
    if (local) xkbcommon().xkb_compose_state_unref(local);
    const fallback = compile(text, FALLBACK_LOCALE);
    if (fallback) return fallback;
    log(`Cannot compile ${text === userFile ? "the user's" : "the system's"} Compose file.`);
  }
  return null;
}

function compile(text: Buffer, locale: string): Pointer | null {
  const xkb = xkbcommon();
  const context = createXkbContext();
  const table = xkb.xkb_compose_table_new_from_buffer(context, text, text.length, locale, XKB_FORMAT_TEXT_V1, 0);
  const state = table && xkb.xkb_compose_state_new(table, 0);
  xkb.xkb_compose_table_unref(table);
  xkb.xkb_context_unref(context);
  return state;
}

function knowsDeadKeys(state: Pointer): boolean {
  xkbcommon().xkb_compose_state_feed(state, DEAD_ACUTE);
  const status = xkbcommon().xkb_compose_state_get_status(state);
  xkbcommon().xkb_compose_state_reset(state);
  return status === XKB_COMPOSE_COMPOSING;
}
