/** A fault in what the user supplied. The message names the file, the place and the cause. */
export class InputError extends Error {
  override readonly name = 'InputError';

  static at(file: string, line: number | undefined, cause: string): InputError {
    return new InputError(`${file}${line === undefined ? '' : `:${line}`}: ${cause}`);
  }
}

/** A sequence or a certificate that can be read, but is wrong. */
export class InvalidError extends InputError {}

/** The result of a check that fails. */
export interface Invalid {
  readonly valid: false;
  readonly reason: string;
}

export const invalid = ({ message }: InputError): Invalid => ({ valid: false, reason: message });

/** The result of `act` or, if `act` throws an error of this kind, the result of `otherwise`. */
export function orElse<T, Else>(act: () => T, otherwise: (error: InputError) => Else, kind = InputError): T | Else {
  try {
    return act();
  } catch (error) {
    if (error instanceof kind) return otherwise(error);
    throw error;
  }
}

/** Quotes a piece of input for a message, cut short and with control characters made visible. */
export function quote(text: string): string {
  return JSON.stringify(text.length > 40 ? `${text.slice(0, 40)}…` : text);
}

export function messageOf(error: unknown): string {
  return error instanceof Error ? error.message : String(error);
}
