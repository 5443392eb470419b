// Set by the host before each run; solver/fast/fast.ts declares and explains them.
export let moves: i32 = 0;
export let focus: i32 = 0;
export let noise: i32 = 0;
export let scanLength: i32 = 0;
