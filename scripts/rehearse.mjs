// Shows a form on the headless backend, and then saves the code that V8 has compiled for the chunk that is named.
// The rest is compiled when it is first called.
import { readFileSync } from 'node:fs';
import { pathToFileURL } from 'node:url';
import vm from 'node:vm';
import { compile, saveCompiledCode } from './compiled-code.mjs';

const [path] = process.argv.slice(2);
const source = readFileSync(path, 'latin1');
const script = compile(path, source);
vm.Script = new Proxy(vm.Script, {
  construct: (Script, [code, options]) =>
    options.filename === pathToFileURL(path).href ? script : new Script(code, options),
});

const { createApp, ...views } = await import('../dist/src/index.js');
const { driveApp } = await import('../dist/src/testing/index.js');
const app = await createApp({ id: 'org.example.Rehearsal', backend: 'headless', env: {} });
const options = ['One', 'Two'];
await app.openWindow({
  title: 'Rehearsal',
  content: views.column({ padding: 8 }, [
    views.textField({ label: 'Line' }),
    views.passwordField({ label: 'Password' }),
    views.textField({ label: 'Lines', multiline: true, height: 'fill' }),
    views.row({}, [views.heading({ text: 'Heading' }), views.label({ text: 'Label' })]),
    views.checkBox({ label: 'Check' }),
    views.radioGroup({ label: 'Radio', options }),
    views.comboBox({ label: 'Combo', options }),
    views.slider({ label: 'Slider', showValue: true }),
    views.button({ label: 'Button', default: true, onPress() {} }),
  ]),
});
const ui = await driveApp(app);
await ui.keyboard.press('a', 'Backspace', 'Tab');
await ui.getByRole('button').click();
await ui.close();
saveCompiledCode(path, source, script);
