// An app whose content is one colour, and which tells what becomes of the pointer.
import { column, createApp } from 'mullion';

const [theme = 'light', title = 'Our own bar'] = process.argv.slice(2);
const app = await createApp({ id: 'org.example.Decorated', name: 'Decorated', theme });
const content = column({ width: 'fill', height: 'fill', style: { background: 'rgb(200, 30, 40)' } }, []);
const { platform } = await app.openWindow({ title, width: 320, height: 200, content });
platform.on('input', ({ type, button }) => console.log(type, button ?? ''));
console.log('open');
