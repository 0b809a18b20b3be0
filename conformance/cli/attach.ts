import type { Command } from "commander";
import { requireRmap, throughBridge } from "../adapters/ssdtp2/attach.js";
import { readText } from "../base/files.js";
import { Problem } from "../base/problem.js";
import { quoted } from "../base/shell.js";
import { parseYaml } from "../base/yaml.js";
import type { Attachment } from "../certify/certify.js";
import type { ProfileText } from "../profile/resolve.js";
import { PROFILE_KEYS } from "../profile/schema.js";
import { startProcess } from "../run/process-link.js";
import { DEFAULT_LIMITS } from "../run/session.js";
import { connectTcp, parseAddress } from "../run/tcp.js";
import { readProfile } from "../suites/read-profile.js";
import type { Suite } from "../suites/suite.js";
import { integer } from "./options.js";
import { warn } from "./output.js";

export interface AttachFlags {
  readonly connect?: string;
  readonly ssdtp2?: string;
  readonly path?: string;
  readonly replyPath?: string;
  readonly profile?: string;
  readonly timeout: number;
}

export function withAttachFlags(command: Command, timeoutMs: number = DEFAULT_LIMITS.timeoutMs): Command {
  return command
    .argument("[command...]", "after --: the adapter and its arguments, started without a shell")
    .option("--connect <host:port>", "reach the adapter over TCP instead")
    .option("--ssdtp2 <host:port>", "reach an RMAP target through a SpaceWire bridge instead")
    .option("--path <hex>", "with --ssdtp2: path octets that lead each command")
    .option("--reply-path <hex>", "with --ssdtp2: path octets that lead each reply back")
    .option("--profile <file>", "YAML or JSON that overrides the adapter's profile")
    .option("--timeout <ms>", "how long to wait for one reply", integer(1, 2 ** 30), timeoutMs);
}

export function profileFrom(suite: Suite, file: string | undefined): ProfileText | undefined {
  if (file === undefined) return undefined;
  const { value, source, remarks } = parseYaml(file, readText(file, 1, warn), PROFILE_KEYS);
  for (const remark of remarks) warn(remark);
  const profile = readProfile(suite, value, source);
  if (Object.keys(profile).length === 0)
    warn(`${file} is empty, or sets nothing, so it changes no part of the profile`);
  return profile;
}

/** A signal for the first Ctrl-C. The second ends the process at once. */
function interruption(): AbortSignal {
  const controller = new AbortController();
  for (const name of ["SIGINT", "SIGTERM", "SIGHUP"]) {
    process.on(name, () => (controller.signal.aborted ? process.exit(3) : controller.abort()));
  }
  return controller.signal;
}

/** `saved` is the profile to use if the flags name none. */
export function attachmentFrom(
  suite: Suite,
  command: readonly string[],
  flags: AttachFlags,
  saved?: ProfileText,
): Attachment {
  const { connect, ssdtp2, path, replyPath, timeout: timeoutMs } = flags;
  if ([command[0], connect, ssdtp2].filter((way) => way !== undefined).length !== 1) {
    throw new Problem(
      "give one way to reach the adapter: -- COMMAND [ARG...], --connect HOST:PORT or --ssdtp2 HOST:PORT",
    );
  }
  const common = { profile: profileFrom(suite, flags.profile) ?? saved, timeoutMs, signal: interruption() };
  if (ssdtp2 !== undefined) {
    requireRmap(suite);
    return { ...common, ...throughBridge(ssdtp2, common.profile ?? {}, { path, replyPath }, timeoutMs) };
  }
  if ((path ?? replyPath) !== undefined) throw new Problem("--path and --reply-path go with --ssdtp2");
  return {
    ...common,
    connect: connect === undefined ? startProcess(command) : connectTcp(parseAddress(connect), timeoutMs),
  };
}

export function adapterText(command: readonly string[], { connect, ssdtp2 }: AttachFlags): string {
  const way = connect ? ["--connect", connect] : ssdtp2 ? ["--ssdtp2", ssdtp2] : ["--", ...command];
  return way.map((word) => quoted(word)).join(" ");
}

/** The flags that reach the same adapter again. */
export function wayTo(command: readonly string[], flags: AttachFlags): string {
  const timeout = flags.timeout === DEFAULT_LIMITS.timeoutMs ? "" : `--timeout ${flags.timeout} `;
  return timeout + adapterText(command, flags);
}
