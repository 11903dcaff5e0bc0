import { execFile, execFileSync } from 'node:child_process';
import { mkdirSync, mkdtempSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { dirname, join } from 'node:path';
import { fileURLToPath } from 'node:url';
import { onTestFinished } from 'vitest';
import manifest from '../../package.json' with { type: 'json' };

export const ROOT = fileURLToPath(new URL('../..', import.meta.url)).replace(/\/$/, '');
export const CLI = join(ROOT, manifest.bin.mullion);
export const SIGN_UP = join(ROOT, 'dist/examples/sign-up.js');

/** Text that means something in a shell, XML, YAML, a desktop entry or an RPM spec. */
export const AWKWARD = `Bob's "App" <b>&amp; $(touch x) \`id\` %{name} %(id) \\n: #1; é`;

/** No display and no bus, whatever the machine has. */
export const BARE_ENV = { PATH: process.env.PATH, LANG: 'C.UTF-8' };

export function execute(command, args, { input = '', ...options } = {}) {
  return new Promise<{ code; stdout; stderr }>((resolve) => {
    const child = execFile(command, args, { env: BARE_ENV, maxBuffer: 2 ** 28, ...options }, (error, stdout, stderr) =>
      resolve({ code: error ? (error.code ?? error.signal) : 0, stdout, stderr }),
    );
    child.stdin!.on('error', () => {}).end(input);
  });
}

export const mullion = (args, options = {}) => execute(process.execPath, [CLI, ...args], options);

/** The standard output of a tool that must succeed. */
export const tool = (command, args, options = {}) =>
  execFileSync(command, args, { encoding: 'utf8', stdio: 'pipe', env: BARE_ENV, maxBuffer: 2 ** 28, ...options });

export const makeFolder = () => mkdtempSync(join(tmpdir(), 'mullion-test-'));
export const removeFolder = (folder) => rmSync(folder, { recursive: true, force: true });

/** A folder that lasts for one test. */
export function scratch(files = {}) {
  const folder = makeFolder();
  onTestFinished(() => removeFolder(folder));
  return writeFiles(folder, files);
}

/** An object is written as JSON, and a script that starts with #! can be run. */
export function writeFiles(folder, files) {
  for (const [path, content] of Object.entries<unknown>(files)) {
    const data = typeof content === 'string' || Buffer.isBuffer(content) ? content : JSON.stringify(content);
    mkdirSync(dirname(join(folder, path)), { recursive: true });
    writeFileSync(join(folder, path), data, { mode: String(data).startsWith('#!') ? 0o755 : 0o644 });
  }
  return folder;
}

/** For `LD_LIBRARY_PATH`: the loader stops at the first file of a name, and these are empty. */
export const withoutLibraries = (...sonames) => scratch(Object.fromEntries(sonames.map((soname) => [soname, ''])));

export const readYaml = (path) =>
  JSON.parse(
    tool('/usr/bin/python3', [
      '-c',
      'import json, sys, yaml; print(json.dumps(yaml.safe_load(open(sys.argv[1]))))',
      path,
    ]),
  );
