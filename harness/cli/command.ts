import type { ArgumentsCamelCase, Argv } from 'yargs';

export interface Command {
  builder(command: Argv): Argv<unknown>;
  handler(flags: never): void | Promise<void>;
}

/** Gives the handler the types of the flags that the builder declares. */
export function defineCommand<Flags>(
  builder: (command: Argv) => Argv<Flags>,
  handler: (flags: ArgumentsCamelCase<Flags>) => void | Promise<void> = () => {},
): Command {
  return { builder, handler };
}
