// An order of the cars that the host hands in for a search to start from.
import { List, none, reserve } from './memory';
import { cars } from './model';

let given = none<u16>();

/** Returns the address at which the host writes the order. */
export function reserveStart(): usize {
  given = reserve<u16>(cars);
  return given.address(0);
}

/** Returns the host's order and forgets it. The address is 0 if the host gave no order. */
export function takeStart(): List<u16> {
  const order = given;
  given = none<u16>();
  return order;
}
