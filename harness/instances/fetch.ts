import { subscribe, unsubscribe } from 'node:diagnostics_channel';
import {
  EnvHttpProxyAgent,
  interceptors,
  Pool,
  request,
  RetryAgent,
  type DiagnosticsChannel,
  type Dispatcher,
} from 'undici';
import { dayOf } from '../../solver/problem/day.js';
import { orElse } from '../../solver/problem/errors.js';
import { parseInstances } from '../../solver/problem/formats/parse.js';
import { DAY_FILES } from '../../solver/problem/formats/roadef.js';
import type { File } from '../../solver/problem/formats/sheet.js';
import type { Instance } from '../../solver/problem/instance.js';
import { LIMITS } from '../../solver/problem/limits.js';
import { sha256 } from '../system/hash.js';
import { readCached } from './cache.js';
import { COLLECTIONS, DAYS, SETS, SINGLE_FILES } from './catalogue.js';
import { instanceHash } from './id.js';
import { daysOf, storeKnown, unpack } from './import.js';

interface FetchOptions {
  readonly host: string;
  /** The longest silence of the server, in seconds. */
  readonly timeout: number;
  notify(message: string): void;
  onFile(done: number, total: number): void;
}

const ADVICE =
  'Behind a proxy, set HTTPS_PROXY. If you are offline, copy the files by other means and run "carseq instances import PATH".';

/** undici follows Retry-After, and otherwise doubles its wait. A lost connection is reported at once. */
const RETRY = {
  statusCodes: [429, 502, 503, 504],
  errorCodes: [],
  maxRetries: 5,
  minTimeout: 1000,
  maxTimeout: 300_000,
};

/** Like curl, this takes `host:port` for an HTTP proxy. */
function proxyFrom(variable: string): string | undefined {
  const address = (process.env[variable.toLowerCase()] ?? process.env[variable])?.trim();
  if (!address) return undefined;
  const url = /^[a-z][\w+]*:\/\//i.test(address) ? address : `http://${address}`;
  // The address may hold a password, so it is not shown.
  if (!URL.canParse(url)) throw new Error(`${variable} is no address of a proxy, such as http://proxy:3128`);
  return url;
}

const NEEDS_LOGIN =
  'the proxy answered 407, and so asks for a login; give it as in HTTPS_PROXY=http://USER:PASSWORD@HOST:PORT';

/** undici wraps the cause of a failure in one error or several. */
function causeOfFailure(error: Error, timeout: number): string {
  if (error.cause instanceof Error) return causeOfFailure(error.cause, timeout);
  if (/^(Headers|Body)TimeoutError$/.test(error.name)) return `no answer within ${timeout} s`;
  if ('statusCode' in error) return `the server answered ${error.statusCode}`;
  return /\(407\)/.test(error.message) ? NEEDS_LOGIN : error.message || 'no connection';
}

/** Node's own fetch would ignore HTTPS_PROXY and NO_PROXY. */
function dispatcherFor(timeout: number): Dispatcher {
  const limits = { headersTimeout: Math.ceil(1000 * timeout), bodyTimeout: Math.ceil(1000 * timeout) };
  const agent = new EnvHttpProxyAgent({
    ...limits,
    maxResponseSize: LIMITS.fileBytes,
    httpProxy: proxyFrom('HTTP_PROXY'),
    httpsProxy: proxyFrom('HTTPS_PROXY'),
    clientFactory: (proxy, options) => new Pool(proxy, { ...options, ...limits }),
  });
  return new RetryAgent(agent, RETRY).compose(interceptors.redirect({ maxRedirections: 20 }));
}

/** Downloads what the cache lacks of the given sets, and returns the number of files. */
export async function fetchSets(sets: readonly string[], options: FetchOptions): Promise<number> {
  const { host, timeout, notify, onFile } = options;
  const lacking = new Set(sets.flatMap((set) => SETS[set]).filter((name) => !readCached(name)));
  const files = COLLECTIONS.filter(({ names }) => names.some((name) => lacking.has(name)));
  const singles = SINGLE_FILES.filter(({ name }) => lacking.has(name));
  const days = DAYS.filter(({ name }) => lacking.has(name));
  const total = files.length + singles.length + DAY_FILES.length * days.length;
  const dispatcher = dispatcherFor(timeout);
  const urlOf = (path: string): string => `${host.replace(/\/+$/, '')}/${path}`;
  const wrongChecksum = (path: string): Error =>
    new Error(`${urlOf(path)} has the wrong checksum, and was not stored. ${ADVICE}`);
  const onAnswer = (message: unknown): void => {
    const { statusCode } = (message as DiagnosticsChannel.RequestHeadersMessage).response;
    if (RETRY.statusCodes.includes(statusCode)) {
      notify(`The server is busy (${statusCode}); a retry waits up to 5 min.`);
    }
  };
  let done = 0;
  const download = async (path: string): Promise<Uint8Array> => {
    onFile(done++, total);
    subscribe('undici:request:headers', onAnswer);
    try {
      const { statusCode, body } = await request(urlOf(path), { dispatcher });
      const content = await body.bytes();
      if (statusCode !== 200) throw new Error(`the server answered ${statusCode}`);
      return content;
    } catch (error) {
      throw new Error(`cannot download ${urlOf(path)}: ${causeOfFailure(error as Error, timeout)}. ${ADVICE}`);
    } finally {
      unsubscribe('undici:request:headers', onAnswer);
    }
  };
  const storeChecked = (path: string, hash: string, read: () => Instance): void => {
    const instance = orElse(read, () => undefined);
    if (!instance || instanceHash(instance) !== hash) throw wrongChecksum(path);
    storeKnown([instance]);
  };

  for (const { path, hash } of files) {
    const content = await download(path);
    if (sha256(content) !== hash) throw wrongChecksum(path);
    storeKnown(unpack(path, content));
  }
  for (const { path, hash } of singles) {
    const content = await download(path);
    storeChecked(path, hash, () => parseInstances(content, path)[0]);
  }
  for (const { folder, hash } of days) {
    const own: File[] = [];
    for (const kind of DAY_FILES) own.push({ file: `${kind}.txt`, content: await download(`${folder}/${kind}.txt`) });
    storeChecked(folder, hash, () => dayOf(daysOf(own)[0]));
  }
  return total;
}
