import { decodeReply, encodeHeader, operationOf, withCrc } from "../../../machines/rmap/packet.js";
import { traitsOf } from "../../../machines/rmap/rmap-target/characteristics.js";
import { commandOf } from "../../../machines/rmap/rmap-target/command.js";
import type { RmapTargetParameters } from "../../../machines/rmap/rmap-target/variables.js";
import { Problem } from "../../base/problem.js";
import type { Request } from "../../model/path.js";
import type { Profile } from "../../profile/profile.js";
import { PROTOCOL } from "../../run/hello.js";
import type { Exchange, Link, Requests } from "../../run/link.js";
import { type Bridge, characteristicsOf } from "../../suites/rmap/characteristics.js";
import { addressAt, codeFor, type Draft, draftOf, longestDataOf } from "../../suites/rmap/commands.js";
import { isSafe } from "../../suites/rmap/safety.js";
import type { SpaceWirePacket } from "./frames.js";
import { type Wire, WireError } from "./wire.js";

/** No test uses this address, so the replies to our own commands cannot be mistaken. */
const OWN_INITIATOR = 0xee;
const BLOCK = 32;

/** The adapter protocol, spoken for a target behind a bridge. */
export class BridgeLink implements Link {
  private readonly wire: Wire;
  private readonly profile: Profile;
  private readonly setup: RmapTargetParameters;
  private readonly bridge: Bridge;
  private readonly name: string;
  /** The blocks of memory that have been zeroed in this test. */
  private readonly zeroed = new Set<number>();
  private queue: Promise<unknown> = Promise.resolve();
  private turn = 0;
  private isBroken = false;

  constructor(wire: Wire, profile: Profile, setup: RmapTargetParameters, name: string) {
    this.wire = wire;
    this.profile = profile;
    this.setup = setup;
    this.bridge = characteristicsOf(profile).bridge ?? {};
    this.name = name;
  }

  exchange({ text }: Requests, timeoutMs: number): Promise<Exchange> {
    const exchange = this.queue.then(async (): Promise<Exchange> => {
      const replies: string[] = [];
      const bystander = this.isBroken;
      try {
        for (const line of text.slice(0, -1).split("\n"))
          replies.push(JSON.stringify(await this.answer(JSON.parse(line), timeoutMs)));
        return { replies };
      } catch (error) {
        if (!(error instanceof WireError)) throw error;
        this.isBroken = true;
        return {
          replies,
          bystander,
          breakdown: { kind: error.isSilence ? "hang" : "crash", cause: error.message, log: "" },
        };
      }
    });
    this.queue = exchange.catch(() => {});
    return exchange;
  }

  log(): string {
    return "";
  }

  async close(): Promise<void> {
    this.wire.close();
  }

  private async answer(request: Request, timeoutMs: number): Promise<object> {
    if (request.in === "hello") {
      await this.followedUp([], timeoutMs).catch((error: WireError) => {
        throw new WireError(`${error.message}; check the path, logical address and key`);
      });
      return { protocol: PROTOCOL, name: `the target behind ${this.name}`, version: "(hardware)" };
    }
    if (request.in === "reset") {
      this.zeroed.clear();
      const error = await this.zero(0, 1, timeoutMs);
      return error ? { error } : { out: [] };
    }
    if (request.in !== "packet") return { error: `a bridge takes no ${request.in}` };
    const packet = String(request.packet);
    if (!isSafe(this.profile, this.setup, packet))
      throw new Problem(
        `refusing to send ${packet.slice(0, 64)}: it could reach outside the profile's memory`,
      );
    const { address, length, code, headerIsComplete } = commandOf(packet);
    const { addressUnit } = traitsOf(characteristicsOf(this.profile), operationOf(code));
    const error =
      headerIsComplete &&
      (await this.zero((address - this.setup.memoryBase) * addressUnit, length, timeoutMs));
    if (error) return { error };
    const replies = await this.followedUp([{ packet, eep: request.eep === true }], timeoutMs);
    return {
      out: replies.map(({ packet: reply, eep }) => ({
        type: "packet",
        packet: (this.bridge.replyPath ?? "") + reply,
        eep,
      })),
    };
  }

  /** A command of our own, with a transaction that reads the same in either order of octets. */
  private own(code: number): Draft {
    this.turn = (this.turn + 1) % 256;
    return {
      ...draftOf(this.profile, this.setup, code, 0),
      initiator: OWN_INITIATOR,
      transaction: this.turn * 0x101,
    };
  }

  private async ask(
    packets: readonly SpaceWirePacket[],
    { transaction }: Draft,
    timeoutMs: number,
  ): Promise<SpaceWirePacket[]> {
    const isOurs = ({ packet }: SpaceWirePacket): boolean => {
      const reply = decodeReply(packet);
      return reply?.initiator === OWN_INITIATOR && reply.transaction === transaction;
    };
    return this.wire.ask(packets, isOurs, timeoutMs);
  }

  /** A target answers in order, so whatever comes before the reply to a following read is all there is. */
  private async followedUp(
    packets: readonly SpaceWirePacket[],
    timeoutMs: number,
  ): Promise<SpaceWirePacket[]> {
    await (this.zeroed.size > 0 || this.zero(0, 1, timeoutMs));
    const read = this.own(codeFor(this.profile, "read") ?? 0b0011);
    return (await this.ask([...packets, { packet: encodeHeader(read) }], read, timeoutMs)).slice(0, -1);
  }

  /** Hardware has no `reset`, so memory is written before a test first reaches it. Gives what went wrong. */
  private async zero(offset: number, length: number, timeoutMs: number): Promise<string | undefined> {
    const code = codeFor(this.profile, "write", "verifiedWrite") ?? 0b1011;
    const { traits, operation } = this.own(code);
    const { setup } = this;
    const most = Math.min(
      code & 1 ? BLOCK : traits.wordSize,
      traits.maxLength,
      longestDataOf(this.profile),
      operation === "verifiedWrite" ? setup.verifyBufferSize : BLOCK,
    );
    const piece = Math.max(traits.wordSize, most - (most % traits.wordSize));
    const capacity = setup.memorySize * traits.addressUnit;
    for (
      let block = Math.floor(offset / piece);
      block * piece < Math.min(capacity, offset + Math.max(length, traits.wordSize));
      block++
    ) {
      if (this.zeroed.has(block)) continue;
      this.zeroed.add(block);
      const address = addressAt({ traits, setup }, block * piece);
      const room = Math.min(piece, capacity - (address - setup.memoryBase) * traits.addressUnit);
      const write = { ...this.own(code), address, length: room - (room % traits.wordSize) };
      if (write.length <= 0) continue;
      const replies = await this.ask(
        [{ packet: encodeHeader(write) + withCrc("00".repeat(write.length)) }],
        write,
        timeoutMs,
      );
      const status = decodeReply(replies.at(-1)?.packet ?? "")?.status;
      if (status !== 0)
        return `the target refused to zero its memory at 0x${address.toString(16)}, with status ${status}`;
    }
    return undefined;
  }
}
