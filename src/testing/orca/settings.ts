import { FORMER_KEYS, GSETTINGS_KEYS, GSETTINGS_WORDS, SUCCESSORS } from './gsettings.js';

export type SettingValue = boolean | number | string;

/** A setting as the hook takes it. */
export interface PlannedSetting {
  readonly name: string;
  readonly value: SettingValue;
  /** Where it may be in GSettings. The first place that exists counts. */
  readonly places: readonly Place[];
  /** Some release has it, so one that lacks it is no reason to fail. */
  readonly isKnown: boolean;
}

interface Place {
  readonly schema: string;
  readonly path: string;
  readonly key: string;
  readonly value: SettingValue;
}

/** Orca 43 has these, and 50 has nothing in their place. */
const RETIRED = new Set([
  'allTextAttributes',
  'disableBrailleEOL',
  'doubleClickTimeout',
  'enableBrailleMonitor',
  'enableSadPidginHack',
  'enabledBrailledTextAttributes',
  'enabledSpokenTextAttributes',
  'ignoreStatusBarProgressBars',
  'playSoundForPositionInSet',
  'playSoundForRole',
  'playSoundForState',
  'playSoundForValue',
  'presentLockingKeys',
  'silenceSpeech',
  'speakMultiCaseStringsAsWords',
  'timeoutTime',
]);

const KIT_SETTINGS: Readonly<Record<string, SettingValue>> = {
  enableBraille: false,
  enableSound: false,
  // An older Orca kills itself when a step takes ten seconds, which its start can on a loaded machine.
  timeoutTime: 60,
};

export function planSettings(wanted: Readonly<Record<string, SettingValue>>): PlannedSetting[] {
  return Object.entries({ ...KIT_SETTINGS, ...wanted }).map(([name, value]) => planSetting(name, value));
}

export function planSetting(name: string, value: SettingValue): PlannedSetting {
  const places = placesOf(Object.hasOwn(SUCCESSORS, name) ? SUCCESSORS[name]! : name, value);
  return { name, value, places, isKnown: places.length > 0 || RETIRED.has(name) };
}

function placesOf(name: string, given: SettingValue): Place[] {
  const group = Object.keys(GSETTINGS_KEYS).find((each) => Object.hasOwn(GSETTINGS_KEYS[each]!, name));
  if (!group) return [];
  const schema = `org.gnome.Orca.${group.replace(/(?:^|-)(\w)/g, (_all, letter: string) => letter.toUpperCase())}`;
  const path = `/org/gnome/orca/default/${group}/`;
  const value = GSETTINGS_WORDS[name]?.[String(given)] ?? given;
  const newest = GSETTINGS_KEYS[group]![name]!;
  return [newest, FORMER_KEYS[newest] ?? []].flat().map((key) => ({ schema, path, key, value }));
}
