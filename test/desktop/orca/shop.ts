import { once } from 'node:events';
import { createServer } from 'node:http';
import type { AddressInfo } from 'node:net';

/** It starts with a heading, which Orca's caret is in from the start. */
const SHOP = `<!doctype html>
<html lang="en">
<title>Shop</title>
<main>
  <h1>Fruit shop</h1>
  <p>Open daily.</p>
  <h2>Order</h2>
  <p><label>Name <input></label></p>
  <p><label><input type="checkbox"> Gift</label></p>
  <p><label><input type="radio"> Fast</label></p>
  <p><label>Size <select><option>Small<option>Large</select></label></p>
  <p><button>Send</button></p>
  <h3>Stock</h3>
  <ul><li>Apples<li>Pears</ul>
  <table><caption>Prices</caption><tr><th>Fruit<th>Price<tr><td>Fig<td>3<tr><td>Kiwi<td>4</table>
  <p><svg role="img" aria-label="Logo" width="40" height="40"></svg></p>
  <div role="tablist"><button role="tab" aria-selected="true">Offers</button></div>
</main>
<nav aria-label="Site"><a href="/about">About</a></nav>
<script>
  addEventListener('keydown', ({ key }) => key === 'Shift' || fetch('/key/' + key));
</script>`;

/** `keys` has each key but Shift that has reached the page. */
export async function serveShop() {
  const keys: string[] = [];
  const server = createServer(({ url = '' }, response) => {
    if (url.startsWith('/key/')) keys.push(url.slice('/key/'.length));
    response.setHeader('Content-Type', 'text/html');
    response.end(SHOP);
  });
  await once(server.listen(0, '127.0.0.1'), 'listening');
  const { port } = server.address() as AddressInfo;
  return { url: `http://127.0.0.1:${port}/`, keys, close: () => server.close() };
}
