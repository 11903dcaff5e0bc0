// Serves each file of pages/ on loopback, inside a layout with a heading and links to the others.
import { once } from 'node:events';
import { readFileSync } from 'node:fs';
import { createServer } from 'node:http';
import type { AddressInfo } from 'node:net';

export const PATTERNS = [
  'Disclosure',
  'Tabs',
  'Dialog',
  'Combobox',
  'Menu',
  'Radios',
  'Switch',
  'Slider',
  'Tree',
  'Alert',
] as const;

export type Pattern = (typeof PATTERNS)[number];

export interface Site {
  readonly url: string;
  close(): void;
}

function layOut(title: string, content: string): string {
  const links = PATTERNS.map((name) => `<a href="/${name}">${name}</a>`);
  return `<!doctype html>
<html lang="en">
<meta charset="utf-8">
<title>${title}</title>
<style>body { font: 18px sans-serif; margin: 24px } nav { margin-top: 48px } a { margin-right: 12px }</style>
<main><h1>${title}</h1>${content}</main>
<nav aria-label="Patterns">${links.join(' ')}</nav>
</html>`;
}

function pageAt(path: string | undefined): string {
  const pattern = PATTERNS.find((name) => path === `/${name}`);
  if (!pattern) return layOut('ARIA patterns', '');
  return layOut(pattern, readFileSync(new URL(`pages/${pattern.toLowerCase()}.html`, import.meta.url), 'utf8'));
}

export async function serve(): Promise<Site> {
  const server = createServer((request, response) => {
    response.setHeader('Content-Type', 'text/html');
    response.end(pageAt(request.url));
  });
  await once(server.listen(0, '127.0.0.1'), 'listening');
  const { port } = server.address() as AddressInfo;
  return { url: `http://127.0.0.1:${port}/`, close: () => server.close() };
}
