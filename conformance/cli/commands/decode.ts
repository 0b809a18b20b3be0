import { Command } from "commander";
import { isHex, lengthOf } from "../../../machines/octets/hex.js";
import { plainHex } from "../../base/loose.js";
import { clip, Problem } from "../../base/problem.js";
import { decoders } from "../../suites/decoders.js";
import { paint, print } from "../output.js";

const KINDS = Object.keys(decoders).join(", ");

function run(words: string[]): void {
  const named = Object.hasOwn(decoders, words[0]?.toLowerCase() ?? "")
    ? decoders[words.shift()?.toLowerCase() ?? ""]
    : undefined;
  const hex = plainHex(words.join(" "));
  if (hex === "" || !isHex(hex))
    throw new Problem(`"${clip(words.join(" "), 60)}" is not whole octets in hex; the kinds are ${KINDS}`);
  const fitting = named
    ? [named]
    : Object.values(decoders).filter(
        (decoder) => lengthOf(hex) >= decoder.least && decoder.recognises?.(hex),
      );
  if (fitting.length === 0)
    throw new Problem(
      `these octets pass no format's checks; name one of ${KINDS} before them to decode them anyway`,
    );
  for (const { title, least, fields } of fitting) {
    if (lengthOf(hex) < least)
      throw new Problem(`a ${title} has at least ${least} octets, not ${lengthOf(hex)}`);
    const rows = Object.entries(fields(hex)).filter(([, value]) => value !== undefined);
    const width = Math.max(...rows.map(([name]) => name.length));
    const text = (value: unknown): string =>
      typeof value === "number" && value > 9 ? `${value} (0x${value.toString(16)})` : String(value);
    print([
      paint("bold", title),
      ...rows.map(([name, value]) => `  ${name.padEnd(width)}  ${text(value)}`.trimEnd()),
    ]);
  }
}

export const decodeCommand: Command = new Command("decode")
  .description("print a frame, CLCW or packet field by field")
  .argument("<octets...>", `in hex, after one of ${KINDS} if it should not be guessed`)
  .action(run);
