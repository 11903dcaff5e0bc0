import { spawnSync } from 'node:child_process';
import { readFileSync } from 'node:fs';
import { expect, test } from 'vitest';
import { makeProject } from './project.js';

function check(files: Record<string, string>) {
  const root = makeProject({ 'package.json': readFileSync('package.json', 'utf8'), ...files });
  return spawnSync(process.execPath, ['scripts/check-imports.mjs', root], { encoding: 'utf8' });
}

test('allows imports that point down, and ignores comments and strings', () => {
  const result = check({
    'src/views/a.ts': "import '../app/b.js'; import '../../backends/c.js'; import 'skia-canvas';",
    'a11y/a.ts': "import '../core/b.js'; import '../native/c.js'; // import '../src/d.js';",
    'core/a.ts': `import 'dbus-native'; const text = "import 'koffi'";`,
    'native/a.ts': "import type Koffi from 'koffi';",
    'examples/a.ts': "import 'mullion'; import 'mullion/platform'; import 'node:fs'; import './data.js';",
    'test/a.ts': "import '../src/a.js'; import 'skia-canvas';",
  });
  expect(result).toMatchObject({ status: 0, stderr: '', stdout: 'Checked the imports of 6 files: 0 not allowed.\n' });
});

test('fails on each forbidden import, however it is written', () => {
  const cases = [
    ['core/up.ts', "import { a } from '../src/a.js';", 'src/ is not a layer below core/'],
    ['native/type.ts', "import type { A } from '../core/a.js';", 'core/ is not a layer below native/'],
    ['a11y/deep/sideways.ts', "export * from '../../backends/a.js';", 'backends/ is not a layer below a11y/'],
    ['services/lazy.ts', 'await import(`../a11y/${name}.js`);', 'a11y/ is not a layer below services/'],
    ['backends/inline.ts', "type A = import('../services/a.js').A;", 'services/ is not a layer below backends/'],
    ['src/outside.ts', "import '../test/a.js';", 'test/ is not a layer below src/'],
    ['core/self.ts', "import 'mullion';", 'the library imports itself by relative paths'],
    ['core/ffi.ts', "createRequire(import.meta.url)('koffi');", 'only native/ imports koffi'],
    ['test/ffi.cjs', "require('koffi/indirect');", 'only native/ imports koffi'],
    ['backends/skia.ts', "await import('skia-canvas');", 'only src/ imports skia-canvas'],
    ['a11y/bus.ts', "import 'dbus-native';", 'only core/ imports dbus-native'],
    ['src/testing/peer.ts', "import '@playwright/test';", 'only src/testing/playwright/ loads Playwright'],
    ['src/testing/fixture.ts', "import './playwright/a.js';", 'only src/testing/playwright/ loads Playwright'],
    ['examples/relative.ts', "import '../src/index.js';", 'examples import mullion by its package name'],
    ['examples/private.ts', "import 'mullion/dist/core/log.js';", 'that is not an entry point'],
  ];
  const { status, stderr } = check(Object.fromEntries(cases.map(([file, code]) => [file, `// First line\n${code}`])));
  expect(status).toBe(1);
  const reported = stderr
    .trim()
    .replace(/ '.*': /g, ' ')
    .split('\n');
  expect(reported.sort()).toEqual(cases.map(([file, , objection]) => `${file}:2: ${objection}`).sort());
});
