/** Indented rows, with the columns lined up. */
export function table(rows: readonly (readonly string[])[]): string {
  const widthOf = (column: number): number => Math.max(...rows.map((row) => row[column]?.length ?? 0));
  return rows
    .map((row) => `  ${row.map((cell, column) => cell.padEnd(widthOf(column))).join('  ')}`.trimEnd())
    .join('\n');
}

/** Says on standard error what is being done. A terminal also gets a count of the seconds. */
export async function step<T>(doing: string, work: () => Promise<T>): Promise<T> {
  const { stderr } = process;
  stderr.write(stderr.isTTY ? `${doing}…` : `${doing}…\n`);
  if (!stderr.isTTY) return work();
  let seconds = 0;
  const timer = setInterval(() => stderr.write(`\r${doing}… ${++seconds} s`), 1000);
  try {
    return await work();
  } finally {
    clearInterval(timer);
    stderr.write('\n');
  }
}

/** Another program's text, with no way to steer the terminal. */
export function printable(text: string): string {
  return text.replace(/[^\P{Cc}\n]/gu, (character) => `\\u${character.charCodeAt(0).toString(16).padStart(4, '0')}`);
}

export function printJson(value: unknown): void {
  console.log(JSON.stringify(value, undefined, 2));
}

export function formatSize(bytes: number): string {
  return bytes < 100_000 ? `${(bytes / 1e3).toFixed(1)} kB` : `${(bytes / 1e6).toFixed(1)} MB`;
}

/** One word for a POSIX shell. */
export function shellWord(text: string): string {
  return /^[\w./+:@-]+$/.test(text) ? text : `'${text.replaceAll("'", "'\\''")}'`;
}
