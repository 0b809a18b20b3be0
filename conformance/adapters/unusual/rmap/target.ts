// The adapter for two RMAP targets (ECSS-E-ST-50-52C) that take the unexpected side of each freedom.
import type { Handler, Output, Reply, Request } from "../../plain/adapter.js";
import type { Design, Target } from "./design.js";
import { FPGA } from "./fpga.js";
import { Memory } from "./memory.js";
import { type Answer, type Command, decodeCommand, encodeReply } from "./packets.js";
import { SOFTWARE } from "./software.js";

interface Pending {
  dueMs: number;
  output: Output;
}

function createTarget(design: Design, request: Request): Target {
  return {
    logicalAddress: Number(request.logicalAddress),
    key: Number(request.key),
    range: { base: Number(request.memoryBase), size: Number(request.memorySize) },
    verifyBufferSize: Number(request.verifyBufferSize ?? Number.POSITIVE_INFINITY),
    memory: new Memory(design.addressUnit),
    repliesSent: 0,
  };
}

function receive(design: Design, target: Target, request: Request): Output | undefined {
  const packet: Buffer = Buffer.from(String(request.packet), "hex");
  // The limit in the profile is real: a longer packet is lost before RMAP sees it.
  if (packet.length > design.maxPacketLength) {
    return undefined;
  }
  const command: Command | undefined = decodeCommand(packet, request.eep === true);
  const answer: Answer | undefined = command && design.execute(target, command);
  if (command === undefined || answer === undefined) {
    return undefined;
  }
  target.repliesSent += 1;
  return {
    type: "packet",
    packet: encodeReply(command, answer).toString("hex").toUpperCase(),
    ...(answer.eep ? { eep: true } : {}),
  };
}

export function createUnusualRmapTarget(manner: "software" | "fpga"): Handler {
  const design: Design = manner === "software" ? SOFTWARE : FPGA;
  let target: Target | undefined;
  let pending: Pending[] = [];
  let nowMs: number = 0;

  function release(): Reply {
    const due: Pending[] = pending.filter((each: Pending): boolean => each.dueMs <= nowMs);
    pending = pending.slice(due.length);
    return { out: due.map((each: Pending): Output => each.output) };
  }

  return (request: Request): Reply => {
    if (request.in === "hello") {
      return { protocol: 1, name: `unusual-rmap-${manner}`, version: "1", profile: design.profile };
    }
    if (request.in === "reset") {
      target = createTarget(design, request);
      pending = [];
      nowMs = 0;
      return release();
    }
    if (target === undefined) {
      return { error: "no reset yet" };
    }
    switch (request.in) {
      case "packet": {
        const output: Output | undefined = receive(design, target, request);
        if (output !== undefined) {
          pending.push({ dueMs: nowMs + design.responseMs, output });
        }
        return release();
      }
      case "memoryFault":
        target.memory.addFault(Number(request.address));
        return release();
      case "wait":
        nowMs += Number(request.ms);
        return release();
      default:
        return { error: `unknown input ${String(request.in)}` };
    }
  };
}
