// Each parser gets real input with random damage, and must give a sound result or a MullionError.
import { execFileSync } from 'node:child_process';
import { readFileSync, writeFileSync } from 'node:fs';
import { isAbsolute, join } from 'node:path';
import fc from 'fast-check';
import { expect, test } from 'vitest';
import { keyBindingOf } from '../../a11y/atspi/key-binding.js';
import { parseFileList } from '../../backends/transfer/file-list.js';
import { decodeCompoundText } from '../../backends/x11/xim/compound-text.js';
import { PreeditBuffer, readOpenReply, readStyles } from '../../backends/x11/xim/packets.js';
import { parseIntegerSettings } from '../../backends/x11/xsettings.js';
import { variant } from '../../core/dbus/signature.js';
import { MullionError } from '../../core/errors.js';
import { readGSettings } from '../../services/appearance/gsettings.js';
import { readGtk, readKde, readXfce } from '../../services/appearance/toolkit-settings.js';
import { pathOfUri } from '../../services/file-uri.js';
import { readPreedit as readFcitxPreedit } from '../../services/ime/fcitx.js';
import { ibusText, readLookupPage, readPreedit } from '../../services/ime/ibus-values.js';
import { createServices } from '../../services/index.js';
import { parseSealed } from '../../services/secrets/sealed.js';
import { chordLabel, parseChord } from '../../src/views/base/chords.js';
import { ROOT, scratch } from '../cli/support.js';

const RUNS = { seed: Number(process.env.SEED ?? 1), numRuns: Number(process.env.FUZZ_RUNS ?? 1000) };
const PIECES = [
  '',
  '\0',
  '\xff\xff\xff\xff',
  '\xff\xfe',
  '\xed\xa0\x80',
  '\n',
  '%',
  '%00',
  '+',
  ',',
  '"',
  '[',
  '<',
  '-1',
  '1e999',
  '9999999',
  'NaN',
  '__proto__',
  'constructor',
  '\x1b',
];

const bytes = (text) => Buffer.from(text, 'latin1');
const hex = (text) => Buffer.from(text.replaceAll(' ', ''), 'hex');
const fixture = (name) => readFileSync(join(ROOT, 'test/fixtures/formats', name));

function damaged(sample: Buffer) {
  const piece = fc.oneof(fc.constantFrom(...PIECES).map(bytes), fc.uint8Array({ maxLength: 4 }));
  const edit = fc.record({
    at: fc.nat(sample.length),
    piece,
    removes: fc.constantFrom('same', 'same', 0, 1, 7, Infinity),
  });
  return fc
    .array(edit, { minLength: 1, maxLength: 4 })
    .map((edits) =>
      edits.reduce(
        (all, { at, piece, removes }) =>
          Buffer.concat([all.subarray(0, at), piece, all.subarray(at + (removes === 'same' ? piece.length : removes))]),
        sample,
      ),
    );
}

function fuzz(inputs, parse, isSound = (_result): boolean => true) {
  let results = 0;
  const holds = (input) => {
    try {
      const result = parse(input);
      results++;
      return isSound(result);
    } catch (error) {
      if (!(error instanceof MullionError)) throw error;
    }
  };
  fc.assert(fc.property(inputs, holds), RUNS);
  expect(results).toBeGreaterThan(0);
}

const isLook = ({ accent = '#000000', textScale = 1, font }) =>
  /^#[\da-f]{6}$/.test(accent) &&
  textScale > 0 &&
  textScale <= 10 &&
  (!font || (font.family !== '' && (font.size ?? 1) > 0 && (font.size ?? 1) < 4096));

const isPreedit = ({ text, cursor = 0, spans }) =>
  [cursor, ...spans.flatMap(({ start, end }) => [start, end])].every(
    (at) => Number.isInteger(at) && at >= 0 && at <= text.length,
  );

function dconfDatabase() {
  const folder = scratch({
    'keys/all':
      "[org/gnome/desktop/interface]\ncolor-scheme='prefer-dark'\nfont-name='Cantarell 11'\ntext-scaling-factor=1.25\n",
  });
  execFileSync('dconf', ['compile', join(folder, 'user'), join(folder, 'keys')]);
  return readFileSync(join(folder, 'user'));
}

test.each([
  [
    'settings.ini',
    readGtk,
    () =>
      bytes('[Settings]\ngtk-theme-name=Adwaita-dark\ngtk-font-name="Noto Sans Bold 11"\ngtk-enable-animations=0\n'),
  ],
  [
    'kdeglobals',
    readKde,
    () =>
      bytes(
        '[General]\nfont=Noto Sans,10,-1,5,50\nAccentColor=61,174,233\n[Colors:Window][$i]\nBackgroundNormal=42,46,50\n',
      ),
  ],
  [
    'xsettings.xml',
    readXfce,
    () =>
      bytes(
        '<channel><property name="Net"><property name="ThemeName" value="A&amp;B-dark"/></property><property name="Gtk"><property name="FontName" value="Sans 10"/></property></channel>',
      ),
  ],
  ['dconf/user', readGSettings, dconfDatabase],
])('the settings in %s', (name, readLook, makeSample) => {
  const parse = (content) => readLook({ HOME: '/nonexistent' }, (path) => (path.endsWith(name) ? content : undefined));
  const sample = makeSample();
  expect(parse(sample)).toMatchObject({ dark: true, font: { family: expect.any(String) } });
  fuzz(damaged(sample), parse, isLook);
});

test('a file of preferences', async () => {
  const home = scratch({ 'org.example.Fuzz/preferences.json': fixture('preferences-1.json') });
  const errors: unknown[] = [];
  const { preferences } = createServices({
    id: 'org.example.Fuzz',
    env: { XDG_CONFIG_HOME: home },
    onError: (error) => errors.push(error),
  });
  expect(await preferences.get('zoom')).toBe(2);
  const reads = async (content) => {
    writeFileSync(join(home, 'org.example.Fuzz/preferences.json'), content);
    await preferences.get('zoom').catch((error) => errors.push(error));
    return errors
      .splice(0)
      .every((error) => error instanceof MullionError && ['damaged', 'unsupported'].includes(error.code));
  };
  await fc.assert(fc.asyncProperty(damaged(fixture('preferences-1.json')), reads), { ...RUNS, numRuns: 100 });
});

test('a file of secrets', () => {
  fuzz(
    damaged(fixture('secrets-1.json')),
    (content) => parseSealed(content, 'secrets.json'),
    ({ nonce }) => nonce.length === 12,
  );
});

test('URI lists', () => {
  const list = damaged(bytes('# note\r\nfile:///tmp/a%20b%C3%A9\r\nfile://localhost/c\r\nhttps://example.org/\r\n'));
  fuzz(list, parseFileList, (paths) => paths.every((path) => isAbsolute(path) && !path.includes('\0')));
  fuzz(damaged(bytes('file:///tmp/a%20b%C3%A9')).map(String), pathOfUri, isAbsolute);
});

test('XSETTINGS', () => {
  const sample = hex(
    '00000000 01000000 02000000  0100 0100 61000000 00000000 02000000 62630000  0000 0700 5866742f44504900 00000000 00800100',
  );
  expect(parseIntegerSettings(sample)).toEqual(new Map([['Xft/DPI', 96 * 1024]]));
  fuzz(damaged(sample), parseIntegerSettings, (settings) => [...settings.values()].every(Number.isInteger));
});

test('what XIM servers send', () => {
  fuzz(damaged(hex('0100 0800 0000 0a00 0200 6162  0800 0000 0100 0300 0200 6364')), readOpenReply);
  fuzz(damaged(hex('0100 1000 0000 0c00 0200 0000 02040000 08040000')), readStyles);
  const text = bytes('a\x1b$(B\x46\x7c\x1b(B\x1b-A\xe9\x1b%G\xe2\x82\xac\x1b%@\x1b%/2\x80\x89big5-0\x02\xa4\xa4');
  fuzz(damaged(text), decodeCompoundText, (result) => typeof result === 'string');
  const draw = hex('0100 0100 02000000 00000000 00000000 00000000 0200 6162 0800 0000 01000000 02000000');
  const drawAll = (packets) => {
    const buffer = new PreeditBuffer();
    for (const packet of packets) buffer.draw(packet, decodeCompoundText);
    return buffer.preedit;
  };
  expect(drawAll([draw])).toMatchObject({ text: 'ab', cursor: 2 });
  fuzz(fc.array(damaged(draw), { maxLength: 3 }), drawAll, isPreedit);
});

test('what IBus and Fcitx5 send', () => {
  const [text, number] = [fc.string({ unit: 'binary', maxLength: 6 }), fc.oneof(fc.nat(8), fc.nat(2 ** 32 - 1))];
  const orWrong = (right) =>
    fc.oneof({ arbitrary: right, weight: 20 }, { arbitrary: fc.constant(variant('s', 'x')), weight: 1 });
  const object = (signature, ...fields) =>
    orWrong(fc.tuple(...fields).map((values) => variant(`(sa{sv}${signature})`, ['IBusAny', {}, ...values])));
  const few = (each) => fc.array(each, { maxLength: 4 });
  const styled = object('sv', text, object('av', few(object('uuuu', fc.nat(4), fc.nat(3), number, number))));
  fuzz(fc.tuple(styled, number), ([given, cursor]) => readPreedit(given, cursor), isPreedit);
  const texts = few(orWrong(text.map(ibusText)));
  fuzz(
    object('uubbiavav', number, number, fc.boolean(), fc.boolean(), fc.integer(), texts, texts),
    readLookupPage,
    ({ items, selected }) => selected === undefined || selected < items.length,
  );
  const parts = few(fc.tuple(text, fc.integer()));
  fuzz(
    fc.tuple(parts, fc.oneof(fc.nat(20), fc.integer())),
    ([given, cursor]) => readFcitxPreedit(given, cursor),
    isPreedit,
  );
});

test('accelerators', () => {
  const words = fc.constantFrom(
    'Control',
    'Ctrl',
    'Alt',
    'Shift',
    'Super',
    'F5',
    'Space',
    '+',
    's',
    'É',
    '😀',
    ...PIECES,
  );
  const chords = fc.oneof(
    fc.array(words, { maxLength: 4 }).map((names) => names.join('+')),
    damaged(bytes('Control+Shift+S')).map(String),
  );
  const describe = (shortcut) => [
    parseChord(shortcut).key,
    chordLabel(shortcut),
    keyBindingOf({ role: 'button', shortcut }, false),
  ];
  fuzz(chords, describe, (forms) =>
    forms.every((form) => typeof form === 'string' && form !== '' && !form.includes('function')),
  );
});
