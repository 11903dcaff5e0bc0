import { existsSync, realpathSync } from 'node:fs';
import { dirname, join } from 'node:path';
import { MullionError } from '../../../core/errors.js';
import { oldestNode, supportsNode } from '../own-package.js';
import { runTool } from '../tools.js';

export interface NodeRuntime {
  readonly path: string;
  readonly version: string;
  readonly licenseFile: string | undefined;
}

const QUESTION = 'JSON.stringify([process.versions.node, process.arch, process.config.variables])';
const LICENSE_PLACES = [
  '../LICENSE',
  '../share/doc/node/LICENSE',
  '../share/doc/nodejs/LICENSE',
  '../node_modules/node-linux-ARCH/LICENSE',
];

/** Checks that the Node at `given` can be copied into a package, and will work there. */
export async function examineNode(given: string): Promise<NodeRuntime> {
  const refuse = (problem: string): never => {
    const remedy = 'Run "npm install --save-dev node", and pass "--node node_modules/node/bin/node".';
    throw new MullionError('unsupported', `${given} ${problem}. ${remedy}`);
  };
  if (!existsSync(given)) refuse('does not exist');
  const path = realpathSync(given) as `/${string}`;
  const [version, arch, build] = await runTool(path, ['--print', QUESTION])
    .then((answer) => JSON.parse(answer) as [string, string, Record<string, unknown>])
    .catch(() => refuse('does not run as Node.js'));
  if (!supportsNode(version)) refuse(`is Node.js ${version}, and Mullion needs ${oldestNode()} or later`);
  if (arch !== process.arch) refuse(`is for ${arch}, and the app's dependencies are for ${process.arch}`);
  if (Object.entries(build).some(([name, value]) => /^node_shared(_|$)/.test(name) && String(value) === 'true')) {
    refuse("needs this distribution's own libraries, so a copy would not run elsewhere");
  }
  const places = LICENSE_PLACES.map((place) => join(dirname(path), place.replace('ARCH', arch)));
  return { path, version, licenseFile: places.find(existsSync) };
}
