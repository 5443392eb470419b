import { spawnSync } from 'node:child_process';
import { readFileSync } from 'node:fs';
import { satisfies } from 'semver';
import { expect, it } from 'vitest';
import { packageFile } from '../system/package.js';
import { CLI } from '../testing/workspace.js';
import { isSupportedNode } from './node-version.js';

it('admits the Nodes of `engines`, which every dependency admits too', () => {
  const { '': own, ...others } = JSON.parse(readFileSync(packageFile('package-lock.json'), 'utf8')).packages;
  const versions = [18, 20, 21, 22, 23, 24].flatMap((major) =>
    Array.from({ length: 25 }, (_, minor) => `${major}.${minor}.0`),
  );
  const admitted = versions.filter(isSupportedNode);
  expect(admitted).toEqual(versions.filter((version) => satisfies(version, own.engines.node)));
  const narrower = Object.entries(others).filter(
    ([, { dev, optional, engines }]) =>
      !dev && !optional && !admitted.every((version) => satisfies(version, engines?.node ?? '*')),
  );
  expect(narrower).toEqual([]);
});

it('gives another Node a plain message', () => {
  const pretend = "data:text/javascript,Object.defineProperty(process.versions,'node',{value:'22.2.0'})";
  expect(spawnSync(process.execPath, ['--import', pretend, CLI, '--version'], { encoding: 'utf8' })).toMatchObject({
    status: 1,
    stderr: 'carseq needs Node 20 from 20.19, or Node 22.12 or later, but this is Node 22.2.0.\n',
  });
});
