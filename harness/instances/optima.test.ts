import { readdirSync, readFileSync } from 'node:fs';
import { expect, it } from 'vitest';
import { packageFile } from '../system/package.js';
import { INSTANCE_IDS } from './checksums.js';
import { knownOptimum } from './optima.js';

it('has the optima that results/optima proves', () => {
  const files = readdirSync(packageFile('results/optima'), { recursive: true }).filter((file) => /\.json$/.test(file));
  expect(files).toHaveLength(3 * 39);
  for (const file of files) {
    const [, objective = 'stalls', name] = /^(?:(\w+)[\\/])?(.*)\.json$/.exec(file);
    const { cost, certificate } = JSON.parse(readFileSync(packageFile(`results/optima/${file}`), 'utf8'));
    const known = knownOptimum(INSTANCE_IDS[name], objective);
    expect([cost, certificate.lowerBound], file).toEqual([known, known]);
  }
});

it('knows none for other numbers', () => expect(knownOptimum('0123456789abcdef', 'stalls')).toBeUndefined());
