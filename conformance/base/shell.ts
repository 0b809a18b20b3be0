/** Quotes that cmd.exe and PowerShell both take. A backslash counts only before a quote, the closing one too. */
function forWindows(word: string): string {
  if (/^[\w+:./\\-]+$/.test(word)) return word;
  const escaped = word.replace(/(\\*)"/g, '$1$1""').replace(/\\+$/, "$&$&");
  return `"${escaped}"`;
}

function forPosix(word: string): string {
  return /^[\w@%+=:,./-]+$/.test(word) ? word : `'${word.replaceAll("'", `'\\''`)}'`;
}

/** A word of a command that a person will paste into the shell of this system. */
export function quoted(word: string, platform: NodeJS.Platform = process.platform): string {
  return platform === "win32" ? forWindows(word) : forPosix(word);
}

/** A command of ours that is written for a POSIX shell, as this system's shell runs it. */
export function localCommand(command: string, platform: NodeJS.Platform = process.platform): string {
  return platform === "win32" ? command.replace(/^\.\//, ".\\").replace(/^python3 /, "python ") : command;
}
