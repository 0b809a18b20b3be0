import type { Output, Reply } from "./adapter.js";

interface Style {
  without: ReadonlySet<string>;
  state: boolean;
  variant: boolean;
}

export function makeReply(outputs: Output[], state: string, style: Style): Reply {
  const out = style.without.size > 0 ? outputs.filter(({ type }) => !style.without.has(type)) : outputs;
  const reply: Reply = style.variant
    ? { vendorNote: "variant", out: reorder(out).map((output) => ({ vendorTag: 7, ...output })) }
    : { out };
  if (style.state) reply.state = state;
  return reply;
}

/** Order is observable only within a stream, so the streams themselves can be reversed. */
function reorder(outputs: Output[]): Output[] {
  const streams = new Map<string, Output[]>();
  for (const output of outputs) {
    const key = streamOf(output);
    const stream = streams.get(key);
    if (stream) stream.push(output);
    else streams.set(key, [output]);
  }
  return [...streams.values()].reverse().flat();
}

function streamOf(output: Output): string {
  if (output.type === "response") return `response ${output.id}`;
  return output.type === "abort" ? "transmit" : output.type;
}
