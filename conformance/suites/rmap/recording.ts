import { commandOf } from "../../../machines/rmap/rmap-target/command.js";
import type { RmapTarget, RmapTargetParameters } from "../../../machines/rmap/rmap-target/variables.js";
import { pinned } from "../../profile/profile.js";
import { type Recording, withVars } from "../contract/recording.js";
import { ADDRESSES } from "./characteristics.js";

export const recording: Recording<RmapTarget> = {
  octets: { input: ["packet", "packet"], output: ["packet", "packet"] },
  shown: ["packet"],
  directions: { input: ["command", "cmd", "rx"], output: ["reply", "tx"] },
  // The target's own application may change its memory at any time.
  free: ["data"],
  origins: ({ machine }, history) => (history.at(-1)?.isInput ? [machine.start()] : []),
  // What the profile does not say is taken, for each command, to suit it; `doubts` holds the other case.
  unseen: ({ profile }, at, { message, isInput }) => {
    if (!isInput) return [{ from: at }];
    const { target, key } = commandOf(String(message.packet));
    const suited = {
      logicalAddress: target,
      key,
      memoryBase: 0,
      memorySize: ADDRESSES,
      verifyBufferSize: ADDRESSES,
    };
    const vars = Object.entries(suited).map(([name, value]) => [name, pinned(profile, name) ?? value]);
    return [{ from: withVars(at, { ...Object.fromEntries(vars), memory: [] }) }];
  },
  doubts: ({ profile }, at, input, answer) => {
    const { target, key, address } = commandOf("packet" in input ? input.packet : "");
    const unsuited: Partial<RmapTargetParameters> = { key: key ^ 1, memorySize: 0, verifyBufferSize: 0 };
    const changes = Object.entries(unsuited).flatMap(([name, value]) =>
      pinned(profile, name) === undefined ? [{ [name]: value }] : [],
    );
    const isOther = pinned(profile, "logicalAddress") === undefined && answer.target !== target;
    const own = isOther ? { logicalAddress: Number(answer.target) } : {};
    const faults = profile.without.includes("memoryFault") ? [] : [{ faults: [address] }];
    return [{}, ...changes, ...faults].flatMap((change) => [
      withVars(at, { ...change, ...own }),
      ...(pinned(profile, "logicalAddress") === undefined
        ? [withVars(at, { ...change, logicalAddress: target ^ 1 })]
        : []),
    ]);
  },
  forget: (at) => withVars(at, { memory: [], key: 0, logicalAddress: 0 }),
  parametersOf: () => ({}),
};
