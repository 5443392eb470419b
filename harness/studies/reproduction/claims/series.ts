// The generated instances of the pools: the first of each series that `generate --feasible` keeps. Their numbers are
// listed, since finding them again would take over a minute. A test holds the lists to that filter.
const SIZES = { cars: 100, options: 8, configurations: 20 };

export interface Series {
  readonly options: typeof SIZES & { readonly seed: number; readonly threshold?: number };
  /** A small one keeps instances that a short run can solve. */
  readonly feasibleWork: number;
  readonly numbers: readonly number[];
}

export const SERIES: Readonly<Record<'tight' | 'mild' | 'hard', Series>> = {
  tight: {
    options: { ...SIZES, seed: 11 },
    feasibleWork: 3000,
    numbers: [
      7, 23, 24, 30, 37, 39, 40, 49, 85, 105, 107, 121, 129, 130, 132, 141, 151, 154, 166, 184, 188, 189, 193, 194, 195,
      198, 202, 211, 216, 233, 235, 240, 245, 247, 265, 270, 281, 285, 287, 292, 293, 294, 296, 297, 302, 309, 311, 317,
      319, 324, 347, 353, 357, 358, 365,
    ],
  },
  mild: {
    options: { ...SIZES, seed: 12, threshold: 0.8 },
    feasibleWork: 3000,
    numbers: [
      5, 7, 10, 12, 15, 17, 19, 23, 24, 25, 26, 27, 30, 32, 33, 35, 36, 37, 40, 44, 45, 46, 47, 49, 50, 51, 54, 59, 64,
      65, 67, 71, 72, 74, 75, 78, 80, 81, 83, 84, 85, 86, 87, 88, 89, 90, 92, 93, 94, 95, 97, 98, 101, 102, 103, 105,
      108, 110, 111, 114, 116, 117, 118, 122, 123, 124, 125, 126, 128, 130, 133, 135, 136, 137, 139, 140, 142, 144, 145,
      146, 147, 148, 149, 150, 151, 152, 154, 156, 157, 160, 161, 163, 165, 169, 172, 173, 174, 175, 176, 177, 178, 180,
      181, 184, 185, 186, 187, 188, 189, 190, 191, 192, 194, 195, 197, 200, 201, 205, 206, 207,
    ],
  },
  hard: {
    options: { ...SIZES, seed: 13 },
    feasibleWork: 300_000,
    numbers: [
      0, 7, 10, 13, 15, 17, 22, 38, 51, 61, 63, 64, 66, 71, 72, 83, 84, 94, 95, 99, 100, 101, 102, 113, 116, 118, 129,
      130, 136, 141, 142, 143, 145, 148, 152, 156, 157, 163, 167, 168, 173, 193, 209, 212, 214, 215, 216, 224, 231, 238,
      248, 253, 254, 270, 280,
    ],
  },
};
