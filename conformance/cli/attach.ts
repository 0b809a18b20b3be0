import { type Command, InvalidArgumentError } from "commander";
import { type Attachment, DEFAULT_TIMEOUT_MS } from "../report/certify.js";
import { startProcess } from "../run/process-link.js";
import { connectTcp, parseAddress } from "../run/tcp.js";
import { Problem } from "../suites/problem.js";
import { type ProfileText, readProfile } from "../suites/read-profile.js";
import type { Suite } from "../suites/suite.js";
import { readYaml } from "./files.js";

export interface AttachFlags {
  readonly connect?: string;
  readonly profile?: string;
  readonly timeout: number;
}

export function integer(min: number, max: number): (text: string) => number {
  return (text) => {
    if (/^-?\d+$/.test(text) && Number(text) >= min && Number(text) <= max) return Number(text);
    throw new InvalidArgumentError(`Expected a whole number from ${min} to ${max}.`);
  };
}

export function withAttachFlags(command: Command): Command {
  return command
    .argument("[command...]", "after --: the adapter and its arguments, started without a shell")
    .option("--connect <host:port>", "reach the adapter over TCP instead")
    .option("--profile <file>", "YAML or JSON that overrides the adapter's profile")
    .option("--timeout <ms>", "how long to wait for one reply", integer(1, 2 ** 30), DEFAULT_TIMEOUT_MS);
}

export function profileFrom(suite: Suite, file: string | undefined): ProfileText | undefined {
  return file === undefined ? undefined : readProfile(suite, readYaml(file), file);
}

/** A signal for the first Ctrl-C. The second ends the process at once. */
function interruption(): AbortSignal {
  const controller = new AbortController();
  for (const name of ["SIGINT", "SIGTERM", "SIGHUP"]) {
    process.on(name, () => (controller.signal.aborted ? process.exit(3) : controller.abort()));
  }
  return controller.signal;
}

export function attachmentFrom(suite: Suite, command: readonly string[], flags: AttachFlags): Attachment {
  if (Number(command.length > 0) + Number(flags.connect !== undefined) !== 1) {
    throw new Problem("give one way to reach the adapter: -- COMMAND [ARG...], or --connect HOST:PORT");
  }
  const connect =
    flags.connect === undefined
      ? startProcess(command)
      : connectTcp(parseAddress(flags.connect), flags.timeout);
  return {
    connect,
    profile: profileFrom(suite, flags.profile),
    timeoutMs: flags.timeout,
    signal: interruption(),
  };
}

function quoted(word: string): string {
  return /^[\w@%+=:,./-]+$/.test(word) ? word : `'${word.replaceAll("'", `'\\''`)}'`;
}

export function replayCommand(
  file: string,
  command: readonly string[],
  { connect, timeout }: AttachFlags,
): string {
  const patience = timeout === DEFAULT_TIMEOUT_MS ? [] : ["--timeout", String(timeout)];
  return [
    "linkproof",
    "replay",
    file,
    ...patience,
    ...(connect ? ["--connect", connect] : ["--", ...command]),
  ]
    .map(quoted)
    .join(" ");
}
