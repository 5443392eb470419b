import { once } from 'node:events';
import { createServer } from 'node:http';
import { expect, it, onTestFinished } from 'vitest';
import { workspace } from '../testing/workspace.js';

async function serve(onRequest) {
  const server = createServer(onRequest).listen(0, '127.0.0.1');
  await once(server, 'listening');
  onTestFinished(() => void server.close());
  return [server, `127.0.0.1:${server.address().port}`];
}

function fetchWith(mirror, variables) {
  const space = workspace();
  for (const name of Object.keys(space.env)) if (/_proxy$/i.test(name)) delete space.env[name];
  Object.assign(space.env, variables);
  return space.exits(1).start('instances', 'fetch', 'csplib-hard', '--mirror', mirror).ended;
}

it.each(['http', 'https'])(
  'takes a proxy without a scheme for %s, and says that it asks for a login',
  async (scheme) => {
    const [proxy, address] = await serve((_, response) => response.writeHead(407).end());
    proxy.on('connect', (_, socket) => socket.end('HTTP/1.1 407 Proxy Authentication Required\r\n\r\n'));
    const { stderr } = await fetchWith(`${scheme}://${address}`, { [`${scheme.toUpperCase()}_PROXY`]: address });
    expect(stderr).toContain('the proxy answered 407');
  },
);
