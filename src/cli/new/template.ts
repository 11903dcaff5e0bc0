import { inspect } from 'node:util';
import { ownManifest } from '../own-package.js';

export interface NewApp {
  readonly id: string;
  readonly name: string;
  readonly slug: string;
  /** How package.json asks for Mullion. */
  readonly dependency: string;
}

export const TEST_PACKAGES = 'xvfb openbox x11-xkb-utils dbus-daemon dbus-bin at-spi2-core orca';
const APP_PACKAGES = 'libxcb1 libxcb-cursor0 libxkbcommon-x11-0 libfontconfig1 fonts-dejavu-core';

const literal = (text: string): string => inspect(text, { breakLength: Infinity, maxStringLength: null });

export function templateFiles(app: NewApp): Record<string, string> {
  return {
    'package.json': `${JSON.stringify(manifest(app), undefined, 2)}\n`,
    'src/main.js': program(app),
    'test/main.test.js': TEST,
    '.github/workflows/test.yml': WORKFLOW,
    '.gitignore': 'node_modules/\nout/\n*.pem\n',
    'README.md': readme(app),
  };
}

function manifest({ id, name, slug, dependency }: NewApp): object {
  return {
    name: slug,
    version: '0.1.0',
    description: 'Greets you by name',
    private: true,
    type: 'module',
    main: 'src/main.js',
    files: ['src'],
    engines: ownManifest().engines,
    scripts: { start: 'node src/main.js', test: 'node --test', package: 'mullion package' },
    mullion: { id, name, icon: 'icon.svg', categories: ['Utility'] },
    dependencies: { mullion: dependency },
  };
}

function program({ id, name }: NewApp): string {
  return `import { button, column, createApp, label, signal, textField } from 'mullion';

const app = await createApp({ id: ${literal(id)}, name: ${literal(name)} });
const name = signal('');
const greeting = signal('Type your name, then press Greet.');

function greet() {
  greeting.value = \`Hello, \${name.value || 'world'}\`;
  app.announce(greeting.value);
}

await app.openWindow({
  title: app.name,
  width: 360,
  content: column({ padding: 24, spacing: 12 }, [
    textField({ label: 'Name', value: name }),
    label({ text: greeting }),
    button({ label: 'Greet', kind: 'primary', default: true, alignX: 'end', onPress: greet }),
  ]),
});
`;
}

const TEST = `import { test } from 'node:test';
import { startDesktop } from 'mullion/testing';

test('a screen reader user is greeted by name', async (t) => {
  const desktop = await startDesktop({ orca: true, trace: 'out/trace' });
  t.after(async () => {
    // The trace is a page with each action, its speech and a screenshot. Only that of a failed test is kept.
    if (t.passed) {
      desktop.trace.discard();
    } else {
      await desktop.trace.addFailure(t.error);
      t.diagnostic(\`Trace: \${desktop.trace.path}\`);
    }
    await desktop.close();
  });
  await desktop.launch(process.execPath, ['src/main.js']);

  // The words for roles differ from one Orca to the next, and desktop.orca.version tells which this is.
  await desktop.orca.waitForSpeech(/^Name\\b/);
  await desktop.keyboard.type('Ada');
  await desktop.keyboard.press('Tab');
  await desktop.orca.waitForSpeech(/^Greet\\b/);
  await desktop.keyboard.press('Space');
  await desktop.orca.waitForSpeech('Hello, Ada');
});
`;

const WORKFLOW = `name: Test

on: [push, pull_request]

permissions:
  contents: read

jobs:
  test:
    runs-on: ubuntu-latest
    container: node:24-bookworm
    steps:
      - uses: actions/checkout@v4
      - name: Install a headless desktop and Orca
        run: |
          apt-get update
          apt-get install -y --no-install-recommends \\
            ${TEST_PACKAGES} \\
            ${APP_PACKAGES}
      - run: npm ci
      - run: npm test
      - uses: actions/upload-artifact@v4
        if: failure()
        with:
          name: trace
          path: out/trace
`;

function readme({ name }: NewApp): string {
  return `# ${name.replace(/[\\`*_[\]<>&#~|$]/g, '\\$&')}

| Command | Does |
| --- | --- |
| \`npm install\` | Installs Mullion. Commit the \`package-lock.json\` that it writes: CI installs from it |
| \`npm start\` | Opens the app |
| \`npm test\` | Uses the app with the Orca screen reader, on a private desktop. A failed test leaves a trace in \`out/trace/\` |
| \`npm run package\` | Makes self-contained packages in \`out/\` |
| \`npx mullion doctor\` | Says what this desktop lacks |

On Debian and Ubuntu, the test needs:

\`\`\`sh
sudo apt-get install ${TEST_PACKAGES}
\`\`\`
`;
}
