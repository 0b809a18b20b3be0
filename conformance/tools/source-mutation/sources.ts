import { readdirSync, readFileSync } from "node:fs";
import { join } from "node:path";
import { Instrumenter } from "@stryker-mutator/instrumenter";
import { type Outline, outlineOf, type Span } from "./scaffolding.js";

export const PLAIN = "conformance/adapters/plain";
/** The lists of seeded faults and their witnesses. */
export const CATALOGUE = /(faults|witness|breaks)\.ts$/;

export interface SourceMutant {
  /** Stryker's, which its instrumented code reports coverage by. */
  readonly id: string;
  readonly file: string;
  readonly line: number;
  readonly original: string;
  readonly replacement: string;
  /** The whole file with this change. */
  source(): string;
}

/** The name of a function that each round of each loop calls, so that a mutant which loops for ever can be stopped. */
export const TICK = "countRound";

function edited(text: string, { loopBodies }: Outline, change?: readonly [Span, string]): string {
  const [[from, to], replacement] = change ?? [[0, 0], ""];
  const isKept = ([start, end]: Span): boolean =>
    !(from <= start && end <= to) || (from === start && end === to);
  const guards = loopBodies.filter(isKept).flatMap(([start, end]) => [
    { start, end: start, text: `{ ${TICK}(); `, rank: 0 },
    { start: end, end, text: " }", rank: 0 },
  ]);
  const edits = [...guards, { start: from, end: to, text: replacement, rank: 1 }];
  const fromTheEnd = edits.sort((a, b) => b.start - a.start || b.rank - a.rank);
  return fromTheEnd.reduce((all, edit) => all.slice(0, edit.start) + edit.text + all.slice(edit.end), text);
}

export function withLoopsGuarded(text: string): string {
  return edited(text, outlineOf(text));
}

const SILENT = new Proxy({}, { get: () => () => false }) as ConstructorParameters<typeof Instrumenter>[0];

/** The mutants of a folder of plain implementations, and its files instrumented for coverage. */
export async function mutantsIn(
  folder: string,
): Promise<{ mutants: SourceMutant[]; instrumented: Map<string, string> }> {
  const isSource = (name: string): boolean => !CATALOGUE.test(name) && !/(\.test|index)\.ts$/.test(name);
  const names = readdirSync(join(PLAIN, folder))
    .filter(isSource)
    .map((name) => join(PLAIN, folder, name));
  const files = names.map((name) => ({ name, content: readFileSync(name, "utf8"), mutate: true }));
  const result = await new Instrumenter(SILENT).instrument(files, {
    plugins: null,
    excludedMutations: [],
    ignorers: [],
  });
  const mutants = files.flatMap(({ name: file, content }) => {
    const outline = outlineOf(content);
    const lines = content.split("\n");
    const offsetOf = ({ line, column }: { line: number; column: number }): number =>
      lines.slice(0, line).reduce((sum, { length }) => sum + length + 1, column);
    const own = result.mutants.filter(({ fileName }) => fileName === file);
    return own.flatMap(({ id, location, replacement }): SourceMutant[] => {
      const span: Span = [offsetOf(location.start), offsetOf(location.end)];
      if (outline.scaffolding.some(([from, to]) => from <= span[0] && span[1] <= to)) return [];
      const code = outline.expressions.has(String(span)) ? `(${replacement})` : replacement;
      const source = (): string => edited(content, outline, [span, code]);
      return [
        { id, file, line: location.start.line + 1, original: content.slice(...span), replacement, source },
      ];
    });
  });
  return { mutants, instrumented: new Map(result.files.map(({ name, content }) => [name, content])) };
}
