// Runs the benchmarks, each in a process of its own: npm run bench [-- NAME...]
import { spawnSync } from 'node:child_process';
import { fileURLToPath } from 'node:url';

const ALL = ['form', 'table', 'layout', 'walk', 'leaks', 'typing'];
const names = process.argv.length > 2 ? process.argv.slice(2) : ALL;
const unknown = names.find((name) => !ALL.includes(name));
if (unknown) {
  console.error(`There is no benchmark "${unknown}". Use some of: ${ALL.join(', ')}.`);
  process.exit(2);
}

for (const name of names) {
  console.log(`\n## ${name}`);
  const script = fileURLToPath(new URL(`${name}.mjs`, import.meta.url));
  if (spawnSync(process.execPath, ['--expose-gc', script], { stdio: 'inherit' }).status !== 0) process.exitCode = 1;
}
