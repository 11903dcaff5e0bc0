// What a key costs in a multi-line field, from the event to the painted frame, in a short text and in a long one.
// Usage: npm run build && node bench/typing.mjs
import { createApp, signal, textField } from 'mullion';

const SIZES = { '1 KB': 2 ** 10, '1 MB': 2 ** 20 };
const [ROUNDS, KEYS] = [12, 40];
const TARGET = 2;
const WORDS = 'the quick brown fox jumps over a lazy dog while seven wizards box'.split(' ');

function textOf(length) {
  let text = '';
  for (let nth = 0; text.length < length; nth++) {
    text += `${nth} ${Array.from({ length: 12 + (nth % 9) }, (_, word) => WORDS[(nth + word * 5) % WORDS.length]).join(' ')}\n`;
  }
  return text.slice(0, length);
}

const app = await createApp({ id: 'org.example.Typing', name: 'Typing', backend: 'headless' });
const { backend } = app;

async function open(length) {
  const value = signal(textOf(length));
  const content = textField({ label: 'Text', multiline: true, value, height: 'fill' });
  const started = performance.now();
  const window = await app.openWindow({ title: 'Typing', width: 600, height: 240, content });
  await backend.settle();
  const opening = performance.now() - started;
  const press = async (key, modifiers) => {
    backend.sendInput(window.platform, keyEvent(key, modifiers));
    await backend.settle();
  };
  // The middle is the worst place: there is text to keep on both sides.
  await press('Home', { control: true });
  for (let page = 0; page < length / 2 / 640; page++) await press('PageDown');
  await press('End');
  return { value, window, press, opening, times: [] };
}

function keyEvent(key, held = {}) {
  const none = {
    shift: false,
    control: false,
    alt: false,
    meta: false,
    altGraph: false,
    capsLock: false,
    numLock: false,
  };
  const raw = {
    code: 'Unidentified',
    keysym: 0,
    keycode: 0,
    modifierMask: 0,
    time: 0,
    composing: false,
    repeat: false,
  };
  return {
    ...raw,
    type: 'keydown',
    key,
    shortcutKey: key,
    text: key.length === 1 ? key : '',
    modifiers: { ...none, ...held },
  };
}

const cases = [];
for (const [name, length] of Object.entries(SIZES)) cases.push({ name, length, ...(await open(length)) });

// The two take turns, so that a change in the machine's load bears on both. The first round only warms up.
for (let round = 0; round <= ROUNDS; round++) {
  for (const { value, window, press, length, times } of cases) {
    window.platform.focus();
    await backend.settle();
    for (let nth = 0; nth < KEYS; nth++) {
      const started = performance.now();
      await press(nth % 6 === 5 ? ' ' : String.fromCharCode(97 + ((nth + round * 7) % 26)));
      if (round > 0) times.push(performance.now() - started);
    }
    if (value.value.length !== length + KEYS) throw new Error('The keys did not reach the field.');
    for (let nth = 0; nth < KEYS; nth++) await press('Backspace');
  }
}
await app.close();

const quantile = (times, share) => times.toSorted((a, b) => a - b)[Math.floor(times.length * share)];
for (const { name, times, opening } of cases) {
  const [median, slow] = [0.5, 0.95].map((share) => quantile(times, share).toFixed(2));
  console.log(`${name}: ${median} ms a key (95th percentile ${slow} ms), ${opening.toFixed(0)} ms to open`);
}
const ratio = quantile(cases[1].times, 0.5) / quantile(cases[0].times, 0.5);
console.log(`Ratio of the medians: ${ratio.toFixed(2)} (the target is at most ${TARGET})`);
process.exitCode = ratio <= TARGET ? 0 : 1;
