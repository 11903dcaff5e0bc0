// A whole program with one window, which obeys the commands on its standard input.
import { createBackend } from 'mullion/platform';

const report = (line) => console.log(line);
process.on('SIGUSR2', () => process.exit(7));
report('connecting');

const backend = await createBackend().catch((error) => report(`${error.code} ${error.message}`));
if (backend) {
  const window = backend.createWindow({ title: 'Program', size: { width: 300, height: 200 } });
  backend.on('lost', (error) => report(`${error.code} with the window ${window.closed ? 'closed' : 'open'}`));
  window.on('frame', (frame) => frame.present());
  window.on('focus', (focused) => focused && report('focused'));
  window.on('close', () => setTimeout(() => report('saved'), 1));
  window.show();

  const commands = {
    close: () => window.close(),
    cursor: () => window.setCursor('wait'),
    animate() {
      window.on('frame', () => window.requestFrame());
      window.requestFrame();
    },
  };
  process.stdin.unref().on('data', (name) => {
    report(`doing ${name}`);
    commands[name]();
    setTimeout(() => report(`did ${name}`), 20);
  });
}
