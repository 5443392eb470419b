import { cpSync, readdirSync, renameSync, rmSync } from 'node:fs';
import { describe, expect, it } from 'vitest';
import { withHiddenValues } from '../folder/environment.js';
import { filesHolding, plainInstances, POSIX, workspace } from '../testing/workspace.js';

const SECRETS = /MADE_UP|home.jane/;
const SCRIPT = `#!/bin/sh
echo "key $KEY in $HOME" | tee "$2/note"; ln -s "$HOME" "$2/link"
[ $3 = 2 ] && echo "solution 0 $KEY $HOME"
[ "$KEY" = "MADE_UP & 'odd'" ] && [ -f "$1" ] && echo solution 0 1
`;

/** A project in the home folder, whose config file names that folder wherever it can. */
function project() {
  const space = workspace();
  const home = (space.env.HOME = space.path('home/jane_doe'));
  const files = {
    'i.txt': plainInstances(1)['many/0.txt'],
    'model.txt': '1',
    'mine.mjs': `import fs from 'node:fs'; export default { parameters: { model: '' }, search({ parameters, seed, report }) {
      fs.readFileSync(seed === 1 ? parameters.model : parameters.model + '.lost'); report([0, 1]); } };`,
    'sweep.yaml': `instances: [${home}/project/i.txt]
seeds: 2
timeLimit: 20
solvers:
  program:
    command: [${home}/project/solve.sh, '{model}', '{scratch}', '{seed}', -I${home}/include]
    env: { KEY: "MADE_UP & 'odd'" }
  unused: { command: [./solve.sh], env: { KEY: MADE_UP_UNUSED } }
  module: { module: ${home}/project/mine.mjs }
grid: { solver: [program, module], model: [${home}/project/model.txt] }
`,
  };
  for (const [name, content] of Object.entries(files)) {
    space.write(`${home}/project/${name}`.slice(space.folder.length), content);
  }
  space.write('home/jane_doe/project/solve.sh', SCRIPT, 0o755);
  return { space, config: `${home}/project/sweep.yaml` };
}

describe.skipIf(!POSIX)('a folder of results', () => {
  it.each(['out', 'home/jane_doe/project/out'])('in %s holds neither the home path nor a value of env', async (out) => {
    const { space, config } = project();
    const run = () => space.exits(1).call('run', config, '--out', space.path(out), '--plots');
    expect((await run()).stderr).toContain('holds copies of mine.mjs.');
    expect((await run()).stderr).not.toContain('holds copies');
    expect(space.csv(`${out}/runs.csv`).map(({ status }) => status)).toEqual(['solved', 'solved', 'error', 'error']);
    expect(filesHolding(space.path(out), SECRETS)).toEqual([]);
    const [failed] = readdirSync(space.path(`${out}/scratch`));
    expect(readdirSync(space.path(`${out}/scratch/${failed}/scratch`))).toEqual(['note']);
    expect(space.read(`${out}/scratch/${failed}/scratch/note`)).toBe('key <env> in ~\n');
  });

  it('is replayed with the values from the cache, the project or the environment, or names the one that is missing', async () => {
    const { space, config } = project();
    await space.exits(1).call('run', config, '--out', 'out');
    const { run } = space.csv('out/runs.csv').find(({ solver }) => solver === 'program');
    const replay = async (status = 0) => {
      const { stdout, stderr } = await space.exits(status).call('replay', 'out', run, '--yes');
      return stdout + stderr;
    };
    renameSync(config, space.path('aside'));
    space.write('home/jane_doe/project/sweep.yaml', '');
    expect(await replay()).toContain('is identical');
    rmSync(space.path('cache'), { recursive: true });
    expect(await replay(2)).toContain('set KEY to that value in your environment');
    cpSync(space.path('aside'), space.path('home/jane_doe/project/renamed.yaml'));
    expect(await replay()).toContain('is identical');
    rmSync(space.path('home/jane_doe/project/renamed.yaml'));
    space.env.KEY = "MADE_UP & 'odd'";
    expect(await replay()).toContain('is identical');
  });

  it('of a tuning holds neither, and its best.yaml runs', async () => {
    const { space, config } = project();
    space.write(
      config.slice(space.folder.length),
      space.read(config.slice(space.folder.length)).replace('program, module', 'program'),
    );
    await space.call('tune', config, '--out', 'out', '--max-runs', '30');
    expect(filesHolding(space.path('out'), SECRETS)).toEqual([]);
    await space.call('run', 'out/best.yaml', '--out', 'best', '--seeds', '1');
    expect([space.csv('best/runs.csv')[0].status, filesHolding(space.path('best'), SECRETS)]).toEqual(['solved', []]);
  });
});

it.each([
  'solvers:\n  a:\n    env:\n      KEY: |\n        MADE_UP\n        twice\n      N: 1 # one\n    command: [a]\n',
  'title: &key MADE_UP\nsolvers: { a: { env: { KEY: *key } } }',
  'solvers: { a: &a { env: &env { KEY: MADE_UP } }, b: { <<: *a }, c: { env: { <<: *env, MORE: MADE_UP_2 } } }',
  '{ "solvers": { "a": { "env": { "KEY": "MADE_UP\\"x" } } } }',
])('hides the values of env in %j, and no others', (config) => {
  const hidden = withHiddenValues(config);
  expect(hidden).not.toMatch(/MADE_UP|twice/);
  expect(withHiddenValues(hidden)).toBe(hidden);
  expect(withHiddenValues('grid: { env: [a, b] }')).toBe('grid: { env: [a, b] }');
});
