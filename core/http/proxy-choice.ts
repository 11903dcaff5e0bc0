/** Which proxy an address goes through, by curl's rules: https://curl.se/libcurl/c/libcurl-env.html */
import { BlockList, isIP } from 'node:net';
import { unescape } from 'node:querystring';

export type Variables = Readonly<Record<string, string | undefined>>;

export interface Proxy {
  readonly scheme: string;
  /** With no brackets. */
  readonly host: string;
  readonly port: number;
  readonly login?: { readonly user: string; readonly password: string };
  /** For messages. It holds no login. */
  readonly name: string;
}

const SCHEMES = ['http', 'https', 'socks', 'socks5', 'socks5h'];

/** Throws a phrase if the variable cannot be used: to go past the proxy would show the user's address. */
export function proxyFor(url: URL, env: Variables): Proxy | undefined {
  // A web server sets HTTP_PROXY from a request's header, so curl never reads it.
  const own = url.protocol === 'https:' ? ['https_proxy', 'HTTPS_PROXY'] : ['http_proxy'];
  const variable = [...own, 'all_proxy', 'ALL_PROXY'].find((name) => env[name]?.trim());
  if (!variable || isExempt(hostOf(url), env.no_proxy || env.NO_PROXY || '')) return undefined;
  return parseProxy(env[variable]!.trim(), variable);
}

export function hostOf({ hostname }: URL): string {
  return hostname.replace(/^\[|\]$/g, '');
}

function parseProxy(text: string, variable: string): Proxy {
  const [, written = 'http', rest = ''] = /^(?:([a-z][a-z\d]*):\/\/)?(.*)$/is.exec(text)!;
  const scheme = written.toLowerCase();
  if (!SCHEMES.includes(scheme)) throw new Error(`${variable} must name an HTTP, HTTPS or SOCKS5 proxy`);
  // This scheme has no default port that the parser would drop.
  const address = `proxy://${rest}`;
  const url = URL.canParse(address) ? new URL(address) : undefined;
  // A later "@" means that a password was cut short, and a part of it taken for the host.
  if (!url?.hostname || `${url.pathname}${url.search}${url.hash}`.includes('@')) {
    throw new Error(`${variable} must be such as http://host:3128, with any login percent-encoded`);
  }
  const port = Number(url.port || (scheme === 'https' ? 443 : 1080));
  const hasLogin = url.username !== '' || url.password !== '';
  return {
    scheme,
    host: hostOf(url),
    port,
    login: hasLogin ? { user: unescape(url.username), password: unescape(url.password) } : undefined,
    name: `the proxy ${url.hostname}:${port} of ${variable}`,
  };
}

function isExempt(host: string, list: string): boolean {
  if (list.trim() === '*') return true;
  const entries = list.toLowerCase().split(/[\s,]+/);
  if (isIP(host)) return entries.some((entry) => isInNetwork(host, entry));
  const domains = entries.map((entry) => entry.replace(/^\.|\.$/g, '')).filter(Boolean);
  return domains.some((domain) => `.${host.replace(/\.$/, '')}`.endsWith(`.${domain}`));
}

/** `network` is an address, with or without a prefix length. */
function isInNetwork(address: string, network: string): boolean {
  const [base = '', length] = network.split('/');
  if (isIP(base) !== isIP(address)) return false;
  const family = isIP(base) === 4 ? 'ipv4' : 'ipv6';
  const whole = family === 'ipv4' ? 32 : 128;
  const bits = length === undefined ? whole : Number(length);
  if (!Number.isInteger(bits) || bits < 0 || bits > whole) return false;
  const networks = new BlockList();
  networks.addSubnet(base, bits, family);
  return networks.check(address, family);
}
