/** One word for a POSIX shell, whatever it holds. */
export function posixQuote(word: string): string {
  return /^[\w@%+=:,./-]+$/.test(word) ? word : `'${word.replaceAll("'", "'\\''")}'`;
}

/** One word for cmd.exe, which expands %NAME% even inside quotes. */
export function windowsQuote(word: string): string {
  if (/^[\w+=:./\\-]+$/.test(word)) return word;
  const quoted = (part: string): string => `"${part.replace(/(\\+)(?="|$)/g, '$1$1').replaceAll('"', '""')}"`;
  return word === ''
    ? '""'
    : word
        .split('%')
        .map((part) => part && quoted(part))
        .join('^%');
}

/** For commands that are printed for the user to type. */
export const shellQuote = process.platform === 'win32' ? windowsQuote : posixQuote;
