import { expect, it } from 'vitest';
import { formatAmount, formatBudget, formatSmallPercent, formatWithUnit } from './numbers.js';

it.each([
  [14_369_943, '14.4M'],
  [999_999, '1M'],
  [52_345, '52.3k'],
  [1088, '1088'],
  [0, '0'],
])('prints %d steps of work as %s', (work, text) => {
  expect(formatAmount(work, { unit: 'work' })).toBe(text);
  expect(formatWithUnit(work, { unit: 'work' })).toBe(`${text} steps`);
});

it('does not abbreviate seconds, and does not round a limit', () => {
  expect(formatWithUnit(52_345, { unit: 'seconds' })).toBe('52345 s');
  expect(formatBudget({ unit: 'work', limit: 22_000_000 })).toBe('22M steps');
  expect(formatBudget({ unit: 'work', limit: 1_234_567 })).toBe('1.234567M steps');
});

it('does not round a rare event up to 1%, nor down to 0%', () => {
  const shares = [0, 1e-6, 0.0005, 0.004, 0.014, 0.999];
  expect(shares.map(formatSmallPercent)).toEqual(['0%', '<0.01%', '0.05%', '0.4%', '1%', '99%']);
});
