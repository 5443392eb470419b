// Set by the host before each run; solver/fast/fast.ts declares and explains them.
// A choice arrives as its place in the declared list, and a subset as a bit for each place.
export let moves: i32 = 0;
export let start: i32 = 0;
export let focus: i32 = 0;
export let noise: i32 = 0;
export let scanLength: i32 = 0;
