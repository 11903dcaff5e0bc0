// A small browser: node dist/examples/web-view.js [URL]. With no URL it shows a page that talks to the app.
import { button, column, createApp, label, row, signal, textField, webView } from 'mullion';

const WELCOME = `<!doctype html>
<html lang="en">
<title>Welcome</title>
<body style="font-family: sans-serif; margin: 24px">
  <h1>A page in the window</h1>
  <p><label>Your name <input id="who"></label></p>
  <p><label>Secret word <input type="password"></label></p>
  <button onclick="mullion.postMessage({ name: who.value })">Greet the app</button>
</body>
</html>`;

const app = await createApp({ id: 'org.example.WebView', name: 'Web view', backend: 'gtk' });
const [url] = process.argv.slice(2);
const address = signal(url ?? '');
const status = signal('Loading…');

const web = webView({
  label: 'Page',
  ...(url ? { url } : { html: WELCOME }),
  onLoad(loaded) {
    if (loaded !== 'about:blank') address.value = loaded;
    status.value = 'Loaded';
  },
  onError: (error) => (status.value = error.message),
  onMessage: ({ data }) => (status.value = `The page says ${JSON.stringify(data)}`),
});

function go(): void {
  if (/^https?:\/\/./.test(address.value) && URL.canParse(address.value)) web.load(address.value);
  else status.value = 'Type an address that starts with https://';
}

await app.openWindow({
  title: () => web.page.value.title || 'Web view',
  width: 720,
  height: 480,
  content: column({ padding: 8, spacing: 8, width: 'fill', height: 'fill' }, [
    row({ spacing: 8, width: 'fill' }, [
      button({ label: 'Back', disabled: () => !web.page.value.canGoBack, onPress: () => web.goBack() }),
      textField({ label: 'Address', labelPosition: 'hidden', value: address, width: 'fill', onSubmit: go }),
    ]),
    web,
    row({ spacing: 8 }, [button({ label: 'Reload', onPress: () => web.reload() }), label({ text: status })]),
  ]),
});
