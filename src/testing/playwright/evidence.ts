import type { TestInfo } from '@playwright/test';
import { existsSync } from 'node:fs';
import type { Trace } from '../trace/contract.js';

export function hasFailed({ status, expectedStatus }: TestInfo): boolean {
  return status !== expectedStatus && status !== 'skipped';
}

/** Only an error's first line. The rest is in Playwright's report, and its call log quotes what was filled in. */
export async function addFailure(trace: Trace, { error }: TestInfo): Promise<void> {
  const [summary] = (error?.message ?? error?.value ?? 'It was expected to fail.').split('\n');
  await trace.addFailure(summary);
}

/** Call it once the desktop has closed. */
export async function attachEvidence(trace: Trace, testInfo: TestInfo): Promise<void> {
  await testInfo.attach('orca-speech', { body: trace.speechLog().join('\n'), contentType: 'text/plain' });
  if (existsSync(trace.path))
    testInfo.attachments.push({ name: 'orca-trace', path: trace.path, contentType: 'text/html' });
}
