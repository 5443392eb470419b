// A finished plot, as the page and the files take it.

export interface Figure {
  /** Of its files, without the ending. */
  readonly name: string;
  /** For a plot that is drawn on both scales of time. The page switches between the two. */
  readonly scale?: 'linear' | 'log';
  readonly caption: string;
  /** What a reader must know even without the caption, such as what is left out. Its files print them. */
  readonly notes?: readonly string[];
  readonly svg: string;
  /** Whether it says nothing, as a flat curve does. The page leaves it out. */
  readonly empty?: boolean;
}

/** Numbers the names that would share a file, as the slugs of α and β do. Some file systems ignore case. */
export function ownNames(names: readonly string[]): string[] {
  const lower = names.map((name) => name.toLowerCase());
  const taken = new Set(lower);
  return names.map((name, n) => {
    if (lower.indexOf(lower[n]) === n && names.lastIndexOf(name) === n) return name;
    let number = 1;
    while (taken.has(`${lower[n]}-${number}`)) number++;
    taken.add(`${lower[n]}-${number}`);
    return `${name}-${number}`;
  });
}
