import { afterAll, beforeAll, expect, test } from 'vitest';
import { startGtk, startMullion } from './editors.js';
import { SCRIPTS } from './scripts.js';

const VERSIONS = [3, 4] as const;
const gtk = {};
let mullion;

beforeAll(async () => {
  mullion = await startMullion();
  for (const version of VERSIONS) gtk[version] = await startGtk(version);
});
afterAll(() => Promise.all([mullion, ...Object.values(gtk)].map((editor) => editor?.close())));

test.each(SCRIPTS.map((script) => [script.kind, script.name, script]))('%s: %s', async (_kind, _name, script) => {
  const versions = script.only ? [script.only] : VERSIONS;
  const [ours, ...theirs] = await Promise.all(
    [mullion, ...versions.map((each) => gtk[each])].map((one) => one.play(script)),
  );
  for (const [nth, version] of versions.entries()) expect(ours, `GTK ${version}`).toEqual(theirs[nth]);
});
