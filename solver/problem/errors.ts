/** A fault in what the user supplied. The message names the file, the place and the cause. */
export class InputError extends Error {
  override readonly name = 'InputError';

  static at(file: string, line: number | undefined, cause: string): InputError {
    return new InputError(`${file}${line === undefined ? '' : `:${line}`}: ${cause}`);
  }
}

/** Quotes a piece of input for a message, cut short and with control characters made visible. */
export function quote(text: string): string {
  return JSON.stringify(text.length > 40 ? `${text.slice(0, 40)}…` : text);
}

export function messageOf(error: unknown): string {
  return error instanceof Error ? error.message : String(error);
}
