// The JavaScript that runs in pages. See channel.ts for how it fits together.
import { Script } from 'node:vm';
import { messageOf, MullionError } from '../../../core/errors.js';

export const WORLD = 'mullion';
export const BATCH_MARK = 'batch=';

/** These are no password fields, and hide none inside them as a frame or a custom element may. */
const PLAIN_CONTROLS = 'body, a, button, select, summary, input:not([type=password])';

const SEND = `(packet) => document.dispatchEvent(new CustomEvent('mullion-packet', { detail: JSON.stringify(packet) }))`;

/** In the page's own world: all that a page is given. */
export const PAGE_API = `(() => {
  const send = ${SEND};
  const mullion = Object.assign(new EventTarget(), { postMessage: (data) => void send({ data }) });
  Object.defineProperty(window, 'mullion', { value: mullion });
})();`;

/** In our world, which pages cannot reach. */
export const OUTBOX = `if (!Object.hasOwn(globalThis, 'mullionOutbox')) {
  const outbox = { packets: [], plain: false, wake() {} };
  Object.defineProperty(globalThis, 'mullionOutbox', { value: outbox });
  document.addEventListener('mullion-packet', ({ detail }) => {
    if (typeof detail !== 'string') return;
    outbox.packets.push(detail);
    setTimeout(() => outbox.wake());
  });
  const reportFocus = () => {
    outbox.plain = document.activeElement?.matches('${PLAIN_CONTROLS}') ?? false;
    outbox.packets.push('null');
    outbox.wake();
  };
  for (const type of ['focus', 'blur']) addEventListener(type, () => setTimeout(reportFocus), true);
}`;

/** The body of an async function in our world. Every way out of it throws. */
export const TAKE_BATCH = `${OUTBOX}
while (mullionOutbox.packets.length === 0) await new Promise((wake) => (mullionOutbox.wake = wake));
throw '${BATCH_MARK}' + JSON.stringify({ origin: self.origin, plain: mullionOutbox.plain, packets: mullionOutbox.packets.splice(0) });`;

export function deliverScript(data: unknown): string {
  return `window.mullion?.dispatchEvent(new MessageEvent('message', { data: ${literal(data, 'A message')} }));`;
}

/** It does without `eval`, which a page's content security policy may forbid. */
export function evaluateScript(id: number, expression: string, variables: Readonly<Record<string, unknown>>): string {
  const names = Object.keys(variables);
  const badName = names.find((name) => !/^[\p{ID_Start}$_][\p{ID_Continue}$]*$/u.test(name));
  if (badName !== undefined) throw new MullionError('invalid-argument', `A variable cannot be named "${badName}".`);
  const values = names.map((name) => literal(variables[name], `The variable ${name}`));
  const task = `async (${names.join()}) => (${expression.replace(/;\s*$/, '')}\n)`;
  try {
    // Only parsed, never run here. A script that does not parse in the page would give no answer at all.
    void new Script(task);
  } catch (error) {
    const remedy = 'Put statements in a function: (() => { … })()';
    throw new MullionError(
      'invalid-argument',
      `That is not one JavaScript expression (${messageOf(error)}). ${remedy}`,
    );
  }
  return `((task, send) => {
    task(${values.join()}).then((data) => send({ id: ${id}, data })).catch((error) => send({ id: ${id}, error: String(error) }));
  })(${task}, ${SEND});`;
}

/** Through `JSON.parse`, since as an object literal a key named `__proto__` would mean something else. */
function literal(value: unknown, what: string): string {
  try {
    const json = JSON.stringify(value);
    return json === undefined ? 'undefined' : `JSON.parse(${JSON.stringify(json)})`;
  } catch (error) {
    throw new MullionError('invalid-argument', `${what} must be something that JSON can carry: ${messageOf(error)}`);
  }
}
