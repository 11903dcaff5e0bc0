// Opens and closes 500 windows, or updates a list 100,000 times, and prints what the process holds at each fifth.
import { readdirSync } from 'node:fs';
import { setImmediate } from 'node:timers/promises';
import { button, column, createApp, each, label, signal, textField, virtualList } from 'mullion';

const app = await createApp({ id: 'org.example.Churn', name: 'Churn' });
const nextFrame = (window) =>
  new Promise((resolve) => {
    const stop = window.on('frame', () => resolve(stop()));
  });

async function windows() {
  return async (step) => {
    const window = await app.openWindow({
      title: `Window ${step}`,
      content: column({ padding: 8 }, [textField({ label: 'Name' }), button({ label: 'OK' })]),
    });
    await nextFrame(window);
    window.close();
  };
}

async function updates() {
  const items = signal(Array.from({ length: 20 }, (_, index) => `Start ${index}`));
  const content = column({}, [
    virtualList({ label: 'Virtual', items, key: (item) => item, height: 100 }),
    each({ items }, (text) => label({ text })),
  ]);
  await app.openWindow({ title: 'List', content });
  return async (step) => {
    items.value = [...items.value.slice(1), `Item ${step}`];
    // Asking for bounds lays the change out.
    void content.bounds;
    if (step % 50 === 0) await setImmediate();
  };
}

const [count, step] = process.argv[2] === 'windows' ? [500, await windows()] : [100_000, await updates()];
const samples = [];
for (let done = 1; done <= count; done++) {
  await step(done);
  if (done % (count / 5) > 0) continue;
  globalThis.gc();
  await setImmediate();
  const { rss, heapUsed } = process.memoryUsage();
  samples.push({ resident: rss / 2 ** 20, heap: heapUsed / 2 ** 20, descriptors: readdirSync('/proc/self/fd').length });
}
console.log(JSON.stringify(samples));
await app.close();
