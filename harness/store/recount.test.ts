import fc from 'fast-check';
import { expect, it } from 'vitest';
import { costsOfOrder } from '../../solver/problem/checker.js';
import { formatLine } from '../../solver/problem/formats/line-text.js';
import { carsOf, insertStalls } from '../../solver/problem/order.js';
import { arbitraryInstance, forAll } from '../../solver/testing/instances.js';
import { violationCounter } from './recount.js';

const cases = arbitraryInstance({ classes: 6, demand: 4, window: 9 })
  .map((instance) => ({ ...instance, classes: instance.classes.map((one) => ({ ...one, id: one.id ** 9 })) }))
  .chain((instance) =>
    fc.tuple(fc.constant(instance), fc.shuffledSubarray(carsOf(instance), { minLength: instance.cars })),
  );

it('counts the violations of a stored line as the checker does', () =>
  forAll(cases, 300, ([instance, order]) => {
    const line = insertStalls(instance, order);
    const { windows, excess } = costsOfOrder(instance, line);
    expect(violationCounter(instance)(formatLine(line))).toEqual({ windows, excess });
  }));
