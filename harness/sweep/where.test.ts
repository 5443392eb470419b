import { expect, it } from 'vitest';
import { valuesMatching } from './where.js';

it.each([
  ['cooling', '.5', ['0.50', '0.75'], ['0.50']],
  ['cooling', '1e-3', ['0.001', '1'], ['0.001']],
  ['version', '1.10', ['1.1', '1.10'], ['1.10']],
  ['cooling', '0 to 1', ['0.50', '1', '2'], ['0.50', '1']],
  ['failLimit', '20 to 80 by 60', ['20', '50', '80'], ['20', '80']],
  ['move', '1-2', ['1', '1-2', '2'], ['1-2']],
  ['restart', 'Yes', ['true', 'false'], ['true']],
  ['methods', 'Block+LNS', ['lns', 'lns+block'], ['lns+block']],
  ['mode', 'fast', ['NaN', 'fast'], ['fast']],
  ['instance', 'pb_3*', ['pb_200', 'pb_300'], ['pb_300']],
])('takes %s=%s among %j for %j', (name, text, present, named) => {
  expect([...new Set(valuesMatching(name, text, present))]).toEqual(named);
});
