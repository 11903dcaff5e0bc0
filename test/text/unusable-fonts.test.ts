import { execFileSync } from 'node:child_process';
import { existsSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect, test } from 'vitest';
import { scratch } from '../cli/support.js';

function installed(path: string) {
  if (!existsSync(path)) throw new Error(`Install fonts-urw-base35 and fonts-dejavu-core for ${path}.`);
  return readFileSync(path);
}

const OPEN_TYPE = installed('/usr/share/fonts/opentype/urw-base35/NimbusRoman-Regular.otf');
const TYPE_1 = installed('/usr/share/fonts/type1/urw-base35/NimbusRoman-Regular.t1');
const OTHER = installed('/usr/share/fonts/truetype/dejavu/DejaVuSerif.ttf');
const NO_LATIN = readFileSync(execFileSync('fc-match', ['--format=%{file}', 'Noto Sans Thai']));
const DAMAGED = OPEN_TYPE.subarray(0, -8);
const TEXT = 'iiii';
// That letter of Nimbus Roman is 0.278 em wide.
const WIDTH = TEXT.length * 27.8;

/** In a process that sees only these fonts, and prefers the one called `unusable`. */
function widthWith(fonts, fontFamily, before = '') {
  const folder = scratch(fonts);
  const config = `<fontconfig><dir>${folder}</dir><cachedir>${scratch()}</cachedir>
    <match target="scan">
      <test name="file" compare="contains"><string>unusable</string></test>
      <edit name="fontversion"><int>2000000000</int></edit>
    </match></fontconfig>`;
  const env = { FONTCONFIG_FILE: join(scratch({ 'fonts.conf': config }), 'fonts.conf') };
  const script = `import { loadFont, measureText } from 'mullion';
    const folder = ${JSON.stringify(folder)};
    ${before}
    console.log((await measureText('${TEXT}', { fontFamily: '${fontFamily}', fontSize: 100 })).lines[0].width);`;
  return Number(execFileSync(process.execPath, ['--input-type=module', '--eval', script], { env }));
}

test.each([
  ['a Type 1 font', TYPE_1],
  ['a damaged font', DAMAGED],
])('%s does not hide a usable one of its family', (_, unusable) => {
  expect(widthWith({ unusable, 'a.otf': OPEN_TYPE, 'b.ttf': OTHER }, 'Nimbus Roman')).toBeCloseTo(WIDTH, 0);
});

test('an unusable fallback does not hide a usable one', () => {
  expect(widthWith({ unusable: TYPE_1, 'a.otf': OPEN_TYPE, 'b.ttf': NO_LATIN }, 'Noto Sans Thai')).toBeCloseTo(
    WIDTH,
    0,
  );
});

test('a family with an unusable file keeps its place before a loaded font', () => {
  const fonts = { unusable: TYPE_1, 'a.otf': OPEN_TYPE, 'b.ttf': OTHER };
  const load = `await loadFont(folder + '/b.ttf', { family: 'Own' });`;
  expect(widthWith(fonts, 'Nimbus Roman, Own', load)).toBeCloseTo(WIDTH, 0);
});
