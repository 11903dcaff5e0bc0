import { readFileSync } from 'node:fs';
import { fileURLToPath } from 'node:url';
import { onTestFinished } from 'vitest';
import { type Desktop, type DesktopOptions, type LaunchOptions, startDesktop } from '../../../../src/testing/index.js';
import { scratch } from '../../../cli/support.js';

export const SIGN_IN = fileURLToPath(new URL('sign-in.py', import.meta.url));
export const MARKUP = '</pre><script>alert(1)</script><img src=x>';

export async function startTraced(options: DesktopOptions = {}) {
  const desktop = await startDesktop({ trace: scratch(), ...options });
  onTestFinished(() => desktop.close());
  return desktop;
}

export async function launchSignIn(desktop: Desktop, args: string[] = [], options?: LaunchOptions) {
  const program = await desktop.launch('/usr/bin/python3', [SIGN_IN, ...args], options);
  await program.waitForOutput('Ready');
  return program;
}

const textOf = (html = '') =>
  html.replace(/<[^>]*>/g, '').replace(/&#(\d+);/g, (_, code) => String.fromCharCode(Number(code)));

export function readTrace(path: string) {
  const html = readFileSync(path, 'utf8');
  const steps = Array.from(html.matchAll(/<section[^]*?<\/section>/g), ([section]) => ({
    title: textOf(/<code>(.*?)<\/code>/s.exec(section)?.[1]),
    error: textOf(/<pre class="error">(.*?)<\/pre>/s.exec(section)?.[1]),
    speech: Array.from(section.matchAll(/<bdi>(.*?)<\/bdi>/gs), ([, utterance]) => textOf(utterance)),
    tree: textOf(/<\/summary>(.*?)<\/details>/s.exec(section)?.[1]),
    image: /src="data:image\/png;base64,(.*?)"/.exec(section)?.[1],
    text: textOf(section),
  }));
  const step = (title: string) => steps.find((each) => each.title.includes(title))!;
  return { html, text: textOf(html), steps, step, titles: steps.map(({ title }) => title) };
}

export async function closeAndRead(desktop: Desktop) {
  await desktop.close();
  return readTrace(desktop.trace.path);
}
