import { spawn } from "node:child_process";
import { once } from "node:events";
import { mkdtemp, readFile, rm } from "node:fs/promises";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { fileURLToPath } from "node:url";
import { z } from "zod";

// Only the published part of report.json: these tests see the tool as its users do.
const reportSchema = z.object({
  verdict: z.string(),
  findings: z.array(z.object({ cell: z.string() })),
});

export type Command = readonly [program: string, ...args: string[]];

export interface Certification extends z.infer<typeof reportSchema> {
  exitCode: number | null;
}

const cli =
  process.env.LINKPROOF_CLI ??
  fileURLToPath(new URL("../../../../dist/conformance/cli/main.js", import.meta.url));

async function run([program, ...args]: Command, cwd: string) {
  const child = spawn(program, args, { cwd, stdio: ["ignore", "pipe", "pipe"] });
  let log = "";
  for (const stream of [child.stdout, child.stderr]) {
    stream.setEncoding("utf8").on("data", (text: string) => {
      log += text;
    });
  }
  await once(child, "close");
  return { exitCode: child.exitCode, log };
}

export async function build(command: Command, directory: string): Promise<void> {
  const { exitCode, log } = await run(command, directory);
  if (exitCode !== 0) throw new Error(`${command.join(" ")} exited with ${exitCode}:\n${log}`);
}

/** Runs `linkproof test` in `directory`, with `args` before the adapter's command. */
export async function certify(
  args: readonly string[],
  adapter: Command,
  directory: string,
): Promise<Certification> {
  const out = await mkdtemp(join(tmpdir(), "linkproof-peer-"));
  try {
    const command: Command = [process.execPath, cli, "test", ...args, "--out", out, "--", ...adapter];
    const { exitCode, log } = await run(command, directory);
    const report = await readFile(join(out, "report.json"), "utf8").catch((cause: unknown) => {
      throw new Error(`linkproof exited with ${exitCode} and wrote no report:\n${log}`, { cause });
    });
    return { exitCode, ...reportSchema.parse(JSON.parse(report)) };
  } finally {
    await rm(out, { recursive: true, force: true });
  }
}
