import { createHash } from 'node:crypto';
import { Markup, markup } from './markup.js';
import type { Report, ShownStep, Spoken } from './report.js';
import type { Picture } from './step.js';
import { STYLE } from './style.js';

const OUTCOMES = { passed: undefined, failed: 'Failed', running: 'Did not finish' };
const MOST_LINKS = 5;

/** The whole trace as a page that needs no script and no other file. */
export function renderPage({ started, facts, stepCount, steps }: Report): string {
  const styleHash = createHash('sha256').update(STYLE).digest('base64');
  const policy = `default-src 'none'; img-src data:; style-src 'sha256-${styleHash}'; base-uri 'none'; form-action 'none'`;
  const failed = steps.filter(({ outcome }) => outcome !== 'passed');
  const heading = `Trace of ${counted(stepCount, 'step')}${failed.length > 0 ? `, ${failed.length} failed` : ''}`;
  const time = `${started.toISOString().slice(0, 19).replace('T', ' ')} UTC`;
  const sections = steps.map((step, index) => [gapBefore(step, steps[index - 1]), sectionOf(step, steps)]);
  return markup`<!doctype html>
<html lang="en">
<head>
<meta charset="utf-8">
<meta http-equiv="Content-Security-Policy" content="${policy}">
<meta name="viewport" content="width=device-width, initial-scale=1">
<title>${heading}</title>
<style>${new Markup(STYLE)}</style>
</head>
<body>
<header>
<h1>${heading}</h1>
<p class="note">${[time, ...facts].join(' · ')}</p>
${failed.length > 0 && markup`<ul>${failed.slice(-MOST_LINKS).map(linkTo)}</ul>`}
</header>
<main>
${steps.length > 0 ? sections : markup`<p>The test did nothing on this desktop.</p>`}
</main>
</body>
</html>
`.source;
}

function linkTo({ number, title, outcome }: ShownStep): Markup {
  return markup`<li><span class="bad">${OUTCOMES[outcome]}:</span> <a href="#step-${number}">${number}. ${title}</a></li>`;
}

function gapBefore(step: ShownStep, previous: ShownStep | undefined): Markup | false {
  const count = step.number - (previous?.number ?? 0) - 1;
  return count > 0 && markup`<p class="note gap">Left out to keep this file small: ${counted(count, 'step')}.</p>\n`;
}

function sectionOf(step: ShownStep, all: readonly ShownStep[]): Markup {
  const { number, title, outcome, error, speech, braille, tree } = step;
  const verdict = OUTCOMES[outcome];
  return markup`<section id="step-${number}" class="${verdict ? 'failed' : 'passed'}">
<div class="head">
<h2><span class="number">${number}.</span> <code>${title}</code></h2>
<p class="note">${verdict && markup`<span class="bad">${verdict}</span> · `}at ${seconds(step.start)}, took ${seconds(step.duration)}</p>
</div>
${error !== undefined && markup`<pre class="error">${error}</pre>`}
<div class="scene">
${pictureOf(step, all)}
<div class="heard">
${speech && speechOf(speech)}
${braille && markup`<div><h3>Braille</h3><p><samp>${braille}</samp></p></div>`}
${typeof tree === 'string' ? markup`<p class="note">${tree}</p>` : treeOf(number, tree)}
</div>
</div>
</section>
`;
}

function pictureOf({ number, picture, outcome }: ShownStep, all: readonly ShownStep[]): Markup {
  if (typeof picture === 'string') return markup`<p class="note">${picture}</p>`;
  const first = all.find((step) => step.picture === picture)!;
  // A reader starts at the last failure.
  const isLastFailure = outcome !== 'passed' && all.findLast((step) => step.outcome !== 'passed')?.number === number;
  if (first.number === number || isLastFailure) return imageOf(number, picture);
  return markup`<p class="note">The screen is as after step ${first.number}.</p>`;
}

function imageOf(number: number, { width, height, scale, png }: Picture): Markup {
  const source = new Markup(`data:image/png;base64,${png.toString('base64')}`);
  return markup`<div class="screen"><img alt="The screen after step ${number}" width="${Math.ceil(width / scale)}" height="${Math.ceil(height / scale)}" src="${source}"></div>`;
}

function speechOf(speech: readonly Spoken[]): Markup {
  if (speech.length === 0) return markup`<p class="note">Orca said nothing.</p>`;
  const items = speech.map(
    ({ text, interrupted }) =>
      markup`<li><bdi>${text}</bdi>${interrupted && markup` <span class="note">(cut short)</span>`}</li>`,
  );
  return markup`<div><h3>Speech</h3><ol class="speech">${items}</ol></div>`;
}

function treeOf(number: number, lines: readonly string[]): Markup {
  if (lines.length === 0) return markup`<p class="note">The tree has no window.</p>`;
  return markup`<details><summary>Tree after step ${number}</summary><pre>${lines.join('\n')}</pre></details>`;
}

function seconds(milliseconds: number): string {
  return `${(milliseconds / 1000).toFixed(2)} s`;
}

function counted(count: number, noun: string): string {
  return `${count} ${noun}${count === 1 ? '' : 's'}`;
}
