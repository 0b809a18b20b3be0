import { type ChildProcess, type ChildProcessWithoutNullStreams, spawnSync } from "node:child_process";
import { once } from "node:events";
import { setTimeout as sleep } from "node:timers/promises";
import spawn from "cross-spawn";
import { messageOf, Problem } from "../base/problem.js";
import type { Connect } from "./link.js";
import { StreamLink } from "./stream-link.js";

const GRACE_MS = 500;
const hasGroups = process.platform !== "win32";
const running = new Set<ChildProcess>();

/** The whole tree goes, so that a wrapper script leaves nothing behind. */
function kill(child: ChildProcess): void {
  const { pid, exitCode } = child;
  running.delete(child);
  try {
    if (pid && hasGroups) process.kill(-pid, "SIGKILL");
    // Windows finds a tree only through its living root, and soon gives a dead one's number to another process.
    else if (pid && exitCode === null)
      spawnSync("taskkill", ["/pid", String(pid), "/t", "/f"], { windowsHide: true });
    child.kill("SIGKILL");
  } catch {
    // It has gone already.
  }
}

process.once("exit", () => running.forEach(kill));

const START_ERRORS: Readonly<Record<string, string>> = {
  ENOENT: "no such program (the command is started without a shell)",
  EACCES: "permission denied; is it an executable file?",
};

function causeOf(error: unknown): string {
  return START_ERRORS[(error as NodeJS.ErrnoException).code ?? ""] ?? messageOf(error);
}

export function startProcess([program = "", ...args]: readonly string[]): Connect {
  return async () => {
    let child: ChildProcessWithoutNullStreams;
    try {
      child = spawn(program, args, {
        detached: hasGroups,
        windowsHide: true,
      }) as ChildProcessWithoutNullStreams;
      await once(child, "spawn");
    } catch (error) {
      throw new Problem(`cannot start the adapter "${program}": ${causeOf(error)}`);
    }
    running.add(child);
    const exited = new Promise<string>((resolve) => {
      child.once("exit", (code, signal) =>
        resolve(signal ? `was killed by ${signal}` : `exited with code ${code}`),
      );
      // On Windows, a missing program is known only when the shell that was to run it has ended.
      child.on("error", (error) => resolve(`could not be started: ${causeOf(error)}`));
    });
    const drained = new Promise((resolve) => child.once("close", resolve));
    const grace = (): Promise<undefined> => sleep(GRACE_MS, undefined, { ref: false });
    const link = new StreamLink(child.stdout, child.stdin, async (gently) => {
      child.stdin.end();
      if (gently) await Promise.race([exited, grace()]);
      kill(child);
      await exited;
      for (const stream of child.stdio) stream?.destroy();
    });
    child.stderr?.setEncoding("utf8").on("data", (text: string) => link.addToLog(text));
    // Its last replies and words may still be in the pipes, which a grandchild can hold open.
    void exited.then(async (how) => {
      await Promise.race([drained, sleep(GRACE_MS, undefined, { ref: running.has(child) })]);
      link.break("crash", `the adapter ${how}`);
    });
    child.stdout.once("end", async () => {
      if (!(await Promise.race([exited, grace()])))
        link.break("crash", "the adapter closed its standard output");
    });
    const part = async (timeoutMs: number): Promise<string | undefined> => {
      child.stdin.end();
      const hasLeft = await Promise.race([drained.then(() => true), sleep(timeoutMs, false, { ref: false })]);
      if (link.breakdown?.kind === "garbled") return link.breakdown.cause;
      return hasLeft ? undefined : `it was still running ${timeoutMs} ms later`;
    };
    return Object.assign(link, { part });
  };
}
