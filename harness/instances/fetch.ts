import { setTimeout as sleep } from 'node:timers/promises';
import type { Dispatcher } from 'undici';
import { messageOf } from '../../solver/problem/errors.js';
import { LIMITS } from '../../solver/problem/limits.js';
import { sha256 } from '../system/hash.js';
import { readCached } from './cache.js';
import { DOWNLOADS, SETS, type Download } from './catalogue.js';
import { storeKnown } from './import.js';

export interface FetchOptions {
  readonly host: string;
  /** Seconds per file. */
  readonly timeout: number;
  readonly notify?: (message: string) => void;
  readonly onFile?: (done: number, total: number) => void;
}

const ADVICE =
  'Behind a proxy, set HTTPS_PROXY. If you are offline, copy the files by other means and run "carseq instances import PATH".';

const BUSY = [429, 502, 503, 504];
const RETRY = { attempts: 6, firstSeconds: 1, mostSeconds: 300 };

/** The header holds seconds or a date. A date is read against the server's own clock. */
function secondsToWait(headers: Pick<Headers, 'get'>, attempt: number): number {
  const asked = headers.get('retry-after')?.trim() ?? '';
  const now = Date.parse(headers.get('date') ?? '') || Date.now();
  const seconds = /^\d+(\.\d+)?$/.test(asked) ? Number(asked) : (Date.parse(asked) - now) / 1000;
  return Number.isNaN(seconds) ? RETRY.firstSeconds * 2 ** (attempt - 1) : Math.max(0, seconds);
}

let dispatcher: Dispatcher | undefined;

async function receive(url: string, options: FetchOptions, attempt = 1): Promise<Buffer> {
  // Node's own fetch ignores HTTPS_PROXY and NO_PROXY.
  const { fetch, EnvHttpProxyAgent } = await import('undici');
  dispatcher ??= new EnvHttpProxyAgent();
  const response = await fetch(url, { dispatcher, signal: AbortSignal.timeout(Math.ceil(options.timeout * 1000)) });
  if (!response.ok) await response.body?.cancel();
  if (BUSY.includes(response.status) && attempt < RETRY.attempts) {
    const seconds = secondsToWait(response.headers, attempt);
    const busy = `answered ${response.status}, and asks for a wait of ${Math.ceil(seconds)} s`;
    if (seconds > RETRY.mostSeconds) throw new Error(`the server ${busy}; try again later`);
    options.notify?.(`The server ${busy}.`);
    await sleep(seconds * 1000);
    return receive(url, options, attempt + 1);
  }
  if (!response.ok || !response.body) throw new Error(`the server answered ${response.status}`);
  const chunks: Uint8Array[] = [];
  let size = 0;
  for await (const chunk of response.body as unknown as AsyncIterable<Uint8Array>) {
    if ((size += chunk.length) > LIMITS.fileBytes) throw new Error('the answer is too large');
    chunks.push(chunk);
  }
  return Buffer.concat(chunks);
}

export async function download(file: Pick<Download, 'path' | 'sha256'>, options: FetchOptions): Promise<Buffer> {
  const { host, timeout } = options;
  const url = `${host.replace(/\/+$/, '')}/${file.path}`;
  const content = await receive(url, options).catch((error: Error) => {
    const cause =
      error.name === 'TimeoutError'
        ? `no answer within ${timeout} s`
        : messageOf(error.cause ?? error) || 'no connection';
    throw new Error(`cannot download ${url}: ${cause}. ${ADVICE}`);
  });
  if (sha256(content) !== file.sha256) throw new Error(`${url} has the wrong checksum, and was not stored. ${ADVICE}`);
  return content;
}

/** Downloads what the cache lacks of the given sets, and returns the number of files. */
export async function fetchSets(sets: readonly string[], options: FetchOptions): Promise<number> {
  const lacking = new Set(sets.flatMap((set) => SETS[set]).filter((name) => !readCached(name)));
  const files = DOWNLOADS.filter(({ names }) => names.some((name) => lacking.has(name)));
  for (const [done, file] of files.entries()) {
    storeKnown(file.path, await download(file, options));
    options.onFile?.(done + 1, files.length);
  }
  return files.length;
}
