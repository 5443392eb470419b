// The surrogate model of a race: Bayesian linear regression on basis functions. It has a parabola and a
// cosine series per numerical parameter, an indicator per category, and two-way interactions. Each group of terms has
// its own prior variance, which is re-estimated by the evidence approximation (MacKay 1992), one step per fit.
import { CholeskyDecomposition, Matrix } from 'ml-matrix';
import { sum } from 'simple-statistics';

/** Per axis, a position from 0 to 1, or the name of a category. */
export type Features = readonly (number | string)[];
/** The category of an inactive parameter. */
export const INACTIVE = 'inactive';

export interface DataPoint {
  readonly features: Features;
  readonly value: number;
  /** The variance of the value. */
  readonly noise: number;
}

export interface Estimate {
  readonly mean: number;
  readonly deviation: number;
}

/** The features that an axis can have. */
export interface AxisKind {
  readonly ordered: boolean;
  readonly categories: readonly string[];
}

type Term = (features: Features) => number;

/** Terms whose weights have one variance. */
interface Group {
  readonly name: string;
  readonly terms: readonly Term[];
  /** The prior variance before any re-estimation. */
  readonly initial: number;
}

const INITIAL_VARIANCE = { intercept: 100, parabola: 0.15, cosines: 0.01, categories: 0.1, shareForPairs: 0.3 };
const FREQUENCIES = [1, 2, 3, 4, 5, 6, 7];
/** The fit's time grows with the cube of the number of terms. */
const MOST = { categories: 24, termsOfPairs: 90 };

const along =
  (axis: number, curve: (position: number) => number): Term =>
  (features) => {
    const position = features[axis];
    return typeof position === 'number' ? curve(position) : 0;
  };
const slope = (axis: number): Term => along(axis, (position) => 2 * position - 1);
const isOneOf = (axis: number, categories: readonly string[]): Term[] =>
  categories.slice(0, MOST.categories).map((category) => (features) => Number(features[axis] === category));

function groupsOfAxis({ ordered, categories }: AxisKind, axis: number): Group[] {
  const parabola = [slope(axis), along(axis, (position) => 1.5 * (2 * position - 1) ** 2 - 0.5)];
  const cosines = FREQUENCIES.map((k) => {
    const height = Math.min(1, (2.5 / k) ** 2);
    return along(axis, (position) => height * Math.cos(k * Math.PI * position));
  });
  return [
    { name: `parabola ${axis}`, terms: ordered ? parabola : [], initial: INITIAL_VARIANCE.parabola },
    { name: `cosines ${axis}`, terms: ordered ? cosines : [], initial: INITIAL_VARIANCE.cosines },
    { name: `categories ${axis}`, terms: isOneOf(axis, categories), initial: INITIAL_VARIANCE.categories },
  ];
}

/** Axes that matter by themselves are likelier to interact, so their pairs get the room. */
function groupsOfPairs(kinds: readonly AxisKind[], variances: ReadonlyMap<string, number>): Group[] {
  const axes = kinds.map(({ ordered, categories }, axis) => ({
    terms: [
      ...(ordered ? [slope(axis)] : []),
      ...isOneOf(
        axis,
        categories.filter((one) => one !== INACTIVE),
      ),
    ],
    size: variances.get(`${ordered ? 'parabola' : 'categories'} ${axis}`) ?? INITIAL_VARIANCE.categories,
  }));
  const pairs = axes.flatMap((first, a) =>
    axes.slice(a + 1).map((second, b) => ({
      name: `pair ${a} ${a + 1 + b}`,
      terms: first.terms.flatMap((one) =>
        second.terms.map(
          (other): Term =>
            (features) =>
              one(features) * other(features),
        ),
      ),
      initial: INITIAL_VARIANCE.shareForPairs * Math.sqrt(first.size * second.size),
    })),
  );
  let room = MOST.termsOfPairs;
  return pairs
    .sort((a, b) => b.initial - a.initial)
    .filter(({ terms }) => {
      const fits = terms.length <= room;
      if (fits) room -= terms.length;
      return fits;
    });
}

function dot(a: ArrayLike<number>, b: ArrayLike<number>, count = a.length): number {
  let total = 0;
  for (let i = 0; i < count; i++) total += a[i] * b[i];
  return total;
}

export class BayesianRegression {
  /** By group, as this fit's weights suggest them for the next fit. */
  readonly variances: ReadonlyMap<string, number>;
  private readonly terms: readonly Term[];
  private readonly weights: readonly number[];
  /** The Cholesky factor of the weights' precision. */
  private readonly lower: readonly number[][];

  constructor(
    kinds: readonly AxisKind[],
    data: readonly DataPoint[],
    variances: ReadonlyMap<string, number> = new Map(),
  ) {
    const groups = [...kinds.flatMap(groupsOfAxis), ...groupsOfPairs(kinds, variances)];
    this.terms = [() => 1, ...groups.flatMap(({ terms }) => terms)];
    const priors = [
      INITIAL_VARIANCE.intercept,
      ...groups.flatMap(({ name, terms, initial }) => terms.map(() => variances.get(name) ?? initial)),
    ];
    const precision = priors.map((prior, i) => priors.map((_, j) => (i === j ? 1 / prior : 0)));
    const rightSide = priors.map(() => 0);
    for (const { features, value, noise } of data) {
      const row = this.termsAt(features);
      row.forEach((term, i) => {
        if (term === 0) return;
        const [precisionRow, weighted] = [precision[i], term / noise];
        rightSide[i] += weighted * value;
        for (let j = 0; j <= i; j++) precisionRow[j] += weighted * row[j];
      });
    }
    precision.forEach((precisionRow, i) => precisionRow.slice(0, i).forEach((value, j) => (precision[j][i] = value)));
    const cholesky = new CholeskyDecomposition(new Matrix(precision));
    this.weights = cholesky.solve(Matrix.columnVector(rightSide)).to1DArray();
    this.lower = cholesky.lowerTriangularMatrix.to2DArray();

    // MacKay's update, with one pseudo-weight of the initial size. `determined` is his gamma: how far the data fix a
    // weight.
    const determined = priors.map((prior, i) => 1 - this.varianceOf(priors.map((_, j) => Number(i === j))) / prior);
    let end = 1;
    const updated = groups.map(({ name, terms, initial }): [string, number] => {
      const start = end;
      end += terms.length;
      const own = this.weights.slice(start, end);
      return [name, (dot(own, own) + initial) / (sum(determined.slice(start, end)) + 1)];
    });
    this.variances = new Map([...variances, ...updated]);
  }

  private termsAt(features: Features): number[] {
    return this.terms.map((term) => term(features));
  }

  private varianceOf(terms: readonly number[]): number {
    const solved = new Float64Array(terms.length);
    this.lower.forEach((row, i) => (solved[i] = (terms[i] - dot(row, solved, i)) / row[i]));
    return dot(solved, solved);
  }

  mean(features: Features): number {
    return dot(this.termsAt(features), this.weights);
  }

  estimate(features: Features): Estimate {
    const terms = this.termsAt(features);
    return { mean: dot(terms, this.weights), deviation: Math.sqrt(this.varianceOf(terms)) };
  }

  /** A function drawn from the posterior, for Thompson sampling. `normal` gives standard normal numbers. */
  draw(normal: () => number): (features: Features) => number {
    const { lower } = this;
    const offsets = lower.map(normal);
    for (let i = lower.length - 1; i >= 0; i--) {
      offsets[i] /= lower[i][i];
      for (let j = 0; j < i; j++) offsets[j] -= lower[i][j] * offsets[i];
    }
    const weights = this.weights.map((weight, i) => weight + offsets[i]);
    return (features) => dot(this.termsAt(features), weights);
  }
}
