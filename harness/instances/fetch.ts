import { messageOf } from '../../solver/problem/errors.js';
import { LIMITS } from '../../solver/problem/limits.js';
import { sha256 } from '../experiment.js';
import { readCached, storeKnown } from './cache.js';
import { DOWNLOADS, SETS, type Download } from './catalogue.js';

export interface FetchOptions {
  readonly host: string;
  /** Seconds per file. */
  readonly timeout: number;
  readonly onFile?: (done: number, total: number) => void;
}

const ADVICE =
  'If you are offline or behind a proxy, copy the files by other means and run "carseq instances import PATH".';

async function receive(url: string, timeout: number): Promise<Buffer> {
  const response = await fetch(url, { signal: AbortSignal.timeout(Math.ceil(timeout * 1000)) });
  if (!response.ok || !response.body) throw new Error(`the server answered ${response.status}`);
  const chunks: Uint8Array[] = [];
  let size = 0;
  for await (const chunk of response.body as unknown as AsyncIterable<Uint8Array>) {
    if ((size += chunk.length) > LIMITS.fileBytes) throw new Error('the answer is too large');
    chunks.push(chunk);
  }
  return Buffer.concat(chunks);
}

export async function download(
  file: Pick<Download, 'path' | 'sha256'>,
  { host, timeout }: FetchOptions,
): Promise<Buffer> {
  const url = `${host.replace(/\/+$/, '')}/${file.path}`;
  const content = await receive(url, timeout).catch((error: Error) => {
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
