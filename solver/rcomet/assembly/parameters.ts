// Set by the host before each run; solver/rcomet/rcomet.ts declares and explains them.
export let minTenure: i32 = 0;
export let maxTenure: i32 = 0;
export let stagnation: i32 = 0;
export let randomSwaps: i32 = 0;
export let restartPeriod: i32 = 0;
