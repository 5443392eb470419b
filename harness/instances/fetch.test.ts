import { once } from 'node:events';
import { existsSync, readFileSync } from 'node:fs';
import { createServer } from 'node:http';
import { basename, join } from 'node:path';
import { describe, expect, it, onTestFinished, vi } from 'vitest';
import { LIMITS } from '../../solver/problem/limits.js';
import { hasShared, SHARED } from '../../solver/testing/instances.js';
import { workspace } from '../testing/workspace.js';
import { fetchSets } from './fetch.js';

async function serve(handler) {
  const server = createServer(handler).listen(0, '127.0.0.1');
  await once(server, 'listening');
  const close = () => void server.close().closeAllConnections();
  onTestFinished(close);
  return { host: `http://127.0.0.1:${server.address().port}`, server };
}

vi.stubEnv('no_proxy', '127.0.0.1');

/** Asks a mock server for a set whose cache is empty. Its answer never has the right checksum. */
function fetchFrom(host, timeout = 30, notify = () => {}) {
  vi.stubEnv('CARSEQ_CACHE', workspace().path('cache'));
  return fetchSets(['csplib-hard'], { host, timeout, notify, onFile() {} });
}

it.each([
  ['wrong checksum', 30, (response) => response.end('a login page')],
  ['the server answered 404', 30, (response) => response.writeHead(404).end()],
  ['exceeded max size', 30, (response) => response.end(Buffer.alloc(LIMITS.fileBytes + 1))],
  ['no answer within 0.2 s', 0.2, () => {}],
  ['no answer within 0.3 s', 0.3, (response) => response.write('cont')],
])('says "%s"', async (message, timeout, answer) => {
  const { host } = await serve((_, response) => answer(response));
  await expect(fetchFrom(host, timeout)).rejects.toThrow(message);
});

it.each(['a login page', '1 1 1\n1\n2\n0 1 1\n'])('refuses %j in place of a single instance', async (text) => {
  const { host } = await serve((_, response) => response.end(text));
  vi.stubEnv('CARSEQ_CACHE', workspace().path('cache'));
  const fetched = fetchSets(['perron-shaw'], { host, timeout: 30, notify() {}, onFile() {} });
  await expect(fetched).rejects.toThrow('carseq_100_8_20_04.txt has the wrong checksum');
});

it('waits as long as a busy server asks, even past the timeout, and follows a redirection', async () => {
  const answers = [[429, { 'Retry-After': '2' }], [302, { Location: '/moved' }], [200]];
  const [times, messages] = [[], []];
  const { host } = await serve((_, response) =>
    response.writeHead(...answers[times.push(performance.now()) - 1]).end(),
  );
  await expect(fetchFrom(host, 1.5, (text) => messages.push(text))).rejects.toThrow('wrong checksum');
  expect(times).toHaveLength(3);
  expect(times[1] - times[0]).toBeGreaterThan(1990);
  expect(messages).toEqual([expect.stringContaining('The server is busy (429)')]);
});

it('gives up on a busy server after six tries', async () => {
  let tries = 0;
  const { host } = await serve((_, response) => response.writeHead(503, { 'Retry-After': '0.001' }).end(`${++tries}`));
  await expect(fetchFrom(host)).rejects.toThrow('the server answered 503');
  expect(tries).toBe(6);
});

it('goes through HTTPS_PROXY, except for the hosts of NO_PROXY', async () => {
  const tunnels = [];
  const [proxy, target] = await Promise.all([serve(() => {}), serve(() => {})]);
  proxy.server.on('connect', ({ url }, socket) => {
    tunnels.push(url);
    socket.end('HTTP/1.1 403 Forbidden\r\n\r\n');
  });
  const space = workspace();
  for (const exempt of ['', '127.0.0.1']) {
    Object.assign(space.env, { HTTPS_PROXY: proxy.host, https_proxy: proxy.host, NO_PROXY: exempt, no_proxy: exempt });
    await space.exits(1).start('instances', 'fetch', '--mirror', target.host.replace('http', 'https')).ended;
    expect(tunnels).toEqual([target.host.replace('http://', '')]);
  }
});

it('says what to do when there is no connection', async () => {
  const { host } = await serve((request) => request.socket.destroy());
  const { stderr } = await workspace().exits(1).start('instances', 'fetch', '--mirror', host).ended;
  expect(stderr).toMatch(/^carseq: cannot download .*If you are offline.*instances import/);
});

describe.skipIf(!hasShared)('with the public files', () => {
  const counts = (stdout) =>
    stdout
      .split('\n')
      .slice(2, 7)
      .map((line) => line.split(/ +/).slice(0, 2).join(' '));
  const ALL = ['csplib-easy 70/70', 'csplib-hard 9/9', 'gagne 30/30', 'perron-shaw 82/82', 'hard12 12/12'];

  it('fetches every set from its pinned commit, and later only what is missing or damaged', async () => {
    const asked = [];
    const { host } = await serve(({ url }, response) => {
      asked.push(url);
      response.end(
        readFileSync(
          ['source', 'perron-shaw'].map((folder) => join(SHARED, 'instances', folder, basename(url))).find(existsSync),
        ),
      );
    });
    const space = workspace();
    expect(counts((await space.start('instances', 'fetch', '--mirror', host).ended).stdout)).toEqual(ALL);
    expect(asked).toHaveLength(84);
    expect(asked[0]).toBe('/csplib/csplib/2b13c5922cab57759eb36dbecd6e5d0145659531/Problems/prob001/data/data.txt');
    space.write('cache/instances/carseq_300_8_20_08.txt', space.read('data/a.txt'));
    await space.start('instances', 'fetch', '--mirror', host).ended;
    expect(asked.slice(84)).toEqual([
      '/oscar-lib/LearningForOptimizing/9bd40de443bb1023ddae5d28f1ecc8275ed3b47f/examples/csp/csp_300/carseq_300_8_20_08.txt',
    ]);
  });

  it('imports local copies, and lists them', async () => {
    const space = workspace();
    await space.exits(2).call('instances', 'import', 'data');
    expect(counts((await space.call('instances', 'import', join(SHARED, 'instances'))).stdout)).toEqual(ALL);
    expect((await space.call('instances', 'list', 'hard12')).stdout).toMatch(/^4-72 +100 +5 +22 +\d+% +99%$/m);
  });
});
