// What piscina loads into a thread. It would require() an ES module, and Node 20 aborts the whole process if the thread
// is ended in the middle of that.

let handler: Promise<{ default: (input: unknown) => unknown }> | undefined;

export = async ({ url, input }: { url: string; input: unknown }): Promise<unknown> =>
  (await (handler ??= import(url))).default(input);
