export type Size = number;
export const one: Size = 1;
