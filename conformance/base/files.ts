import { isUtf8 } from "node:buffer";
import { mkdirSync, readFileSync, statSync, writeFileSync } from "node:fs";
import { createRequire } from "node:module";
import { dirname } from "node:path";
import { messageOf, Problem } from "./problem.js";

const CAUSES: Readonly<Record<string, string>> = {
  ENOENT: "no such file or folder",
  EISDIR: "it is a folder",
  ENOTDIR: "a part of its path is not a folder",
  EEXIST: "a file is in the way",
  EACCES: "permission denied",
  ENOSPC: "the disk is full",
};

export function fileProblem(verb: string, file: string, error: unknown): Problem {
  return new Problem(
    `cannot ${verb} ${file}: ${CAUSES[(error as NodeJS.ErrnoException).code ?? ""] ?? messageOf(error)}`,
  );
}

export function withFile<V>(verb: string, file: string, work: () => V): V {
  try {
    return work();
  } catch (error) {
    if (error instanceof Problem) throw error;
    throw fileProblem(verb, file, error);
  }
}

export function writeFile(file: string, text: string): void {
  withFile("write", file, () => {
    mkdirSync(dirname(file), { recursive: true });
    writeFileSync(file, text);
  });
}

/** By its byte-order mark, or by the zero octets that ASCII has in UTF-16. */
export function encodingOf(start: Uint8Array): "utf-8" | "utf-16le" | "utf-16be" {
  if ((start[0] === 0xff && start[1] === 0xfe) || (start[0] !== 0 && start[1] === 0)) return "utf-16le";
  return (start[0] === 0xfe && start[1] === 0xff) || (start[0] === 0 && start[1] !== 0)
    ? "utf-16be"
    : "utf-8";
}

/** What is not UTF-8 or UTF-16 is taken for Windows-1252, in which Windows and spreadsheets save Western text. */
function decodeText(octets: Buffer, onGuess?: () => void): string {
  const encoding = encodingOf(octets);
  if (encoding !== "utf-8" || isUtf8(octets)) return new TextDecoder(encoding).decode(octets);
  onGuess?.();
  // Node's own decoder gives control characters for the euro sign, dashes and quotation marks.
  const iconv: { decode(octets: Buffer, encoding: string): string } = createRequire(import.meta.url)(
    "iconv-lite",
  );
  return iconv.decode(octets, "windows-1252");
}

export function readText(file: string, mostMiB: number, warn?: (text: string) => void): string {
  return withFile("read", file, () => {
    if (statSync(file).size > mostMiB << 20)
      throw new Problem(`${file} is larger than the limit of ${mostMiB} MiB`);
    const guess = `${file} is not UTF-8, so it is read as Windows-1252; save it as UTF-8 if that is wrong`;
    return decodeText(readFileSync(file), () => warn?.(guess));
  });
}

/** A file that Linkproof wrote. */
export function readJson(file: string): unknown {
  const text = readText(file, 256);
  try {
    return JSON.parse(text);
  } catch (error) {
    throw new Problem(`${file} is not valid JSON: ${messageOf(error)}`);
  }
}

/** To a file, or to standard output. */
export function emit(text: string, file: string | undefined): void {
  if (file === undefined) process.stdout.write(text);
  else writeFile(file, text);
}
