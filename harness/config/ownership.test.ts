import { expect, it, vi } from 'vitest';
import { workspace } from '../testing/workspace.js';
import { loadExperiment } from './load.js';

// As if `flow` were a parameter that fast gained only now.
vi.mock('../../solver/registry.js', async (original) => {
  const registry = await original();
  return { ...registry, SHARED_PARAMETERS: registry.SHARED_PARAMETERS.filter((name) => name !== 'flow') };
});

it.each([
  ['declares it', 'parameters: { flow: true },'],
  ['declares none', ''],
])('leaves a new built-in name to a module that %s, whatever its values', (_, parameters) => {
  const space = workspace({ 'mine.mjs': `export default { ${parameters} search() {} };` });
  const grid = { solver: ['fast', 'mine'], flow: [true, false] };
  const { experiment } = loadExperiment({
    folder: space.folder,
    instances: 'data',
    solvers: { mine: { module: 'mine.mjs' } },
    grid,
  });
  expect(experiment.tables[0].rows.map(({ label }) => label)).toEqual(['fast', 'mine, flow=true', 'mine, flow=false']);
});
