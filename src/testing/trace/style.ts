export const STYLE = `
:root {
  color-scheme: light dark;
  --page: #f4f5f7; --card: #fff; --well: #f4f5f7; --line: #d3d7de;
  --text: #1b1e24; --faint: #4d5460; --link: #0b4fb3; --bad: #a3141f; --bad-well: #fdf1f1;
}
@media (prefers-color-scheme: dark) {
  :root {
    --page: #15171b; --card: #1f2228; --well: #15171b; --line: #3b404a;
    --text: #eceef2; --faint: #b4bac6; --link: #9cc3ff; --bad: #ffaaa8; --bad-well: #301c1f;
  }
}
* { box-sizing: border-box; }
body { max-width: 76rem; margin: 0 auto; padding: 1.5rem; background: var(--page); color: var(--text);
  font: 1rem/1.5 system-ui, sans-serif; overflow-wrap: anywhere; }
h1, h2, h3, p, pre, ol, ul { margin: 0; }
h1 { font-size: 1.5rem; line-height: 1.25; }
h2 { font-size: 1rem; }
h3, summary { color: var(--faint); font-size: 0.875rem; font-weight: 600; }
code, pre, samp { font-family: ui-monospace, 'DejaVu Sans Mono', monospace; font-size: 0.875rem; }
pre { padding: 0.75rem; border-radius: 0.375rem; background: var(--well); white-space: pre-wrap; }
a { display: inline-block; color: var(--link); }
:focus-visible { outline: 2px solid var(--link); outline-offset: 2px; }
header { display: grid; gap: 0.5rem; margin-bottom: 1.5rem; }
header ul { display: grid; gap: 0.25rem; padding: 0; list-style: none; }
main { display: grid; gap: 1rem; }
section { display: grid; gap: 0.75rem; padding: 1rem; border: 1px solid var(--line); border-radius: 0.5rem;
  background: var(--card); scroll-margin: 1rem; }
section.failed { border-color: var(--bad); box-shadow: inset 4px 0 var(--bad); }
summary { width: fit-content; padding: 0.125rem 0; cursor: pointer; }
details pre { margin-top: 0.25rem; }
.screen { overflow: hidden; border: 1px solid var(--line); border-radius: 0.375rem; background: var(--well); }
img { display: block; max-width: 100%; height: auto; margin: 0 auto; }
.head { display: flex; flex-wrap: wrap; gap: 0 1rem; align-items: baseline; justify-content: space-between; }
.number { margin-right: 0.25rem; color: var(--faint); }
.note { color: var(--faint); font-size: 0.875rem; }
.bad { color: var(--bad); font-weight: 600; }
.error { background: var(--bad-well); }
.gap { text-align: center; }
.scene { display: grid; grid-template-columns: minmax(0, 3fr) minmax(0, 2fr); gap: 1rem; align-items: start; }
.scene > .note { padding: 0.75rem; border: 1px dashed var(--line); border-radius: 0.375rem; }
.heard { display: grid; gap: 0.75rem; }
.speech { display: grid; gap: 0.25rem; margin-top: 0.25rem; padding: 0; list-style: none; }
.speech li { padding-left: 0.625rem; border-left: 2px solid var(--line); }
@media (max-width: 50rem) {
  body { padding: 1rem; }
  .scene { grid-template-columns: minmax(0, 1fr); }
}
`;
