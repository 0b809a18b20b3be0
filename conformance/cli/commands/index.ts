import type { Command } from "commander";

const LOADERS: Readonly<Record<string, () => Promise<Command>>> = {
  init: async () => (await import("./init.js")).initCommand,
  check: async () => (await import("./check.js")).checkCommand,
  test: async () => (await import("./test.js")).testCommand,
  replay: async () => (await import("./replay.js")).replayCommand,
  trace: async () => (await import("./trace.js")).traceCommand,
  decode: async () => (await import("./decode.js")).decodeCommand,
  merge: async () => (await import("./merge.js")).mergeCommand,
  report: async () => (await import("./report.js")).reportCommand,
  table: async () => (await import("./table.js")).tableCommand,
  explore: async () => (await import("./explore.js")).exploreCommand,
  adapter: async () => (await import("./adapter.js")).adapterCommand,
  vectors: async () => (await import("./vectors.js")).vectorsCommand,
  mutate: async () => (await import("./mutate.js")).mutateCommand,
  verify: async () => (await import("./verify.js")).verifyCommand,
};

/** Loads only what a command line that begins with this word needs. Help, and a mistake, need every command. */
export async function commandsFor(word = ""): Promise<Command[]> {
  if (["--version", "-V"].includes(word)) return [];
  const loaders = Object.entries(LOADERS);
  const named = loaders.filter(([name]) => name === word);
  return Promise.all((named.length > 0 ? named : loaders).map(([, load]) => load()));
}
