import { once } from 'node:events';
import { existsSync, readFileSync } from 'node:fs';
import { createServer } from 'node:http';
import { basename, join } from 'node:path';
import { onTestFinished } from 'vitest';

/** A loopback server that lasts for one test. A function in `faults` answers for the file of that name. */
export async function serveFolder(folder) {
  const faults = {};
  const requests: string[] = [];
  const server = createServer((request, response) => {
    const name = basename(request.url!);
    requests.push(name);
    if (faults[name]) faults[name](response);
    else if (existsSync(join(folder, name))) response.end(readFileSync(join(folder, name)));
    else response.writeHead(404).end();
  });
  await once(server.listen(0, '127.0.0.1'), 'listening');
  const close = () => void server.close().closeAllConnections();
  onTestFinished(close);
  return { url: `http://127.0.0.1:${(server.address() as { port }).port}`, faults, requests, close };
}
