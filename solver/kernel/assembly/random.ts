// The pseudo-random generator SplitMix64 (Steele, Lea and Flood 2014), and the Fisher-Yates shuffle.
import { List } from './memory';

let state: u64 = 0;

export function seedRandom(low: u32, high: u32): void {
  state = ((<u64>high) << 32) | low;
}

/** The SplitMix64 finaliser. */
export function mix(value: u64): u64 {
  value = (value ^ (value >> 30)) * 0xbf58476d1ce4e5b9;
  value = (value ^ (value >> 27)) * 0x94d049bb133111eb;
  return value ^ (value >> 31);
}

export function randomBits(): u64 {
  state += 0x9e3779b97f4a7c15;
  return mix(state);
}

export function below(bound: i32): i32 {
  return <i32>(((randomBits() >> 32) * <u64>bound) >> 32);
}

export function between(low: i32, high: i32): i32 {
  return low + below(high - low + 1);
}

export function shuffle(list: List<u16>, count: i32): void {
  for (let i = count - 1; i > 0; i--) list.swap(i, below(i + 1));
}
