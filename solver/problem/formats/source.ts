/** A decoded file, as a reader gets it. */
export interface Source {
  readonly file: string;
  /** The name for an instance that has none of its own. */
  readonly name: string;
  readonly text: string;
  readonly notify: (message: string) => void;
}
