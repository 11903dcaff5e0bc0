import { fileURLToPath } from 'node:url';
import { expect, onTestFinished, vi } from 'vitest';
import { type Desktop, type DesktopOptions, type Program, startDesktop } from '../../../src/testing/index.js';

export const DISPLAYS = ['x11', 'wayland'] as const;
export const PROBE = fileURLToPath(new URL('probe.py', import.meta.url));
export const RED = [200, 30, 10, 255];
export const BLUE = [10, 60, 220, 255];

/** Starts the GTK 3 program and waits until it has the focus. */
export async function launchProbe(desktop: Desktop): Promise<Program> {
  const probe = await desktop.launch('/usr/bin/python3', [PROBE]);
  await probe.waitForOutput('focused\n');
  return probe;
}

/** Presses Enter in the text field, and gives what it held. */
export async function submittedText(desktop: Desktop, probe: Program): Promise<string> {
  await desktop.keyboard.press('Enter');
  const [, json] = await probe.waitForOutput(/^text (.*)\n/m);
  return JSON.parse(json!);
}

/** Waits until the program fills the screen. */
export async function waitUntilPainted(desktop: Desktop): Promise<void> {
  const check = async () => {
    const screenshot = await desktop.screenshot();
    expect(screenshot.pixelAt(screenshot.width - 3, screenshot.height - 3)).toEqual(BLUE);
  };
  await vi.waitFor(check, { timeout: 30_000 });
}

/** A desktop that closes after the current test. */
export async function startForTest(options?: DesktopOptions): Promise<Desktop> {
  const starting = startDesktop(options);
  onTestFinished(async () => (await starting.catch(() => undefined))?.close());
  return starting;
}
