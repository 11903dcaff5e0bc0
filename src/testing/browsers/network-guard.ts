import { once } from 'node:events';
import { type AddressInfo, createServer, type Server } from 'node:net';

const REQUEST_LINE = /^\w+ (?:\w+:\/\/)?(?:[^@/ ]*@)?(\[[^\]]*\]|[^:/ ]+)/;
const REFUSAL = 'HTTP/1.1 403 Forbidden\r\nConnection: close\r\nContent-Length: 0\r\n\r\n';

/** A proxy that forwards nothing. A browser sends it all that is not for loopback or an allowed host. */
export class NetworkGuard {
  readonly #server: Server;
  readonly #blocked = new Set<string>();

  static async start(): Promise<NetworkGuard> {
    const guard = new NetworkGuard();
    guard.#server.listen(0, '127.0.0.1');
    await once(guard.#server, 'listening');
    return guard;
  }

  private constructor() {
    this.#server = createServer((socket) => {
      socket.unref();
      // The browser may end at any moment.
      socket.on('error', () => {});
      socket.once('data', (request) => {
        this.#note(REQUEST_LINE.exec(request.toString('latin1'))?.[1]);
        socket.end(REFUSAL);
      });
    });
    this.#server.unref();
  }

  get port(): number {
    return (this.#server.address() as AddressInfo).port;
  }

  get blockedHosts(): string[] {
    return [...this.#blocked];
  }

  close(): void {
    this.#server.close();
  }

  /** A page without its styles or scripts is another page, so the test's author must know. */
  #note(host: string | undefined): void {
    if (!host || this.#blocked.has(host)) return;
    this.#blocked.add(host);
    const remedy = 'If the page needs it, add it to the option "hosts".';
    process.emitWarning(`The browser was kept from ${host}. ${remedy}`, 'MullionWarning');
  }
}
