import { once } from "node:events";
import { type AddressInfo, createServer, type Socket } from "node:net";
import type { Output, PlainOptions, Request } from "../adapter.js";
import { createRmapTarget } from "./target.js";

const EOP = 0x00;
const EEP = 0x01;
const FRAGMENT = 0x02;
const TIME_CODE = 0x30;
const CONTROL_FLAGS = [TIME_CODE, 0x31, 0x38];
const HEADER_LENGTH = 12;

export interface BridgeOptions {
  options?: PlainOptions;
  /** Applied once: memory outlives a connection, as it does in hardware. */
  reset: Request;
  /** Hex octets that must lead every packet. */
  path?: string;
  /** The most octets of a reply that go in one frame. */
  fragment?: number;
  /** Send a time-code between fragments, and ahead of a reply that has none. */
  timeCodes?: boolean;
}

export interface Bridge {
  port: number;
  close(): Promise<void>;
  /** The hex of each packet that reached the target, without the path. */
  received: string[];
  /** A wrong path loses the packet; any other error also ends the connection. */
  errors: string[];
}

export function ssdtp2Frame(flag: number, cargo: Buffer): Buffer {
  const header = Buffer.alloc(HEADER_LENGTH);
  header.writeUInt8(flag, 0);
  header.writeUIntBE(cargo.length, 6, 6);
  return Buffer.concat([header, cargo]);
}

function cargoLength(header: Buffer): number {
  const flag = header.readUInt8(0);
  if (flag > FRAGMENT && !CONTROL_FLAGS.includes(flag)) throw new Error(`unknown flag ${flag}`);
  if (header.readUInt8(1) !== 0) throw new Error("reserved octet is not 0");
  if (header.readUIntBE(2, 6) !== 0) throw new Error("frame too long");
  const length = header.readUInt32BE(8);
  if (length === 0) throw new Error("frame of length 0");
  return length;
}

function packetReader(onPacket: (packet: string, eep: boolean) => void): (chunk: Buffer) => void {
  let chunks: Buffer[] = [];
  let held = 0;
  let needed = HEADER_LENGTH;
  const fragments: Buffer[] = [];
  return (chunk: Buffer): void => {
    chunks.push(chunk);
    held += chunk.length;
    // Joining on every chunk would be quadratic in the length of a frame.
    if (held < needed) return;
    let rest = Buffer.concat(chunks);
    while (rest.length >= HEADER_LENGTH) {
      needed = HEADER_LENGTH + cargoLength(rest);
      if (rest.length < needed) break;
      const flag = rest.readUInt8(0);
      if (flag <= FRAGMENT) fragments.push(rest.subarray(HEADER_LENGTH, needed));
      if (flag < FRAGMENT) onPacket(Buffer.concat(fragments.splice(0)).toString("hex"), flag === EEP);
      rest = rest.subarray(needed);
      needed = HEADER_LENGTH;
    }
    chunks = [rest];
    held = rest.length;
  };
}

export async function listen({
  options,
  reset,
  path = "",
  fragment,
  timeCodes,
}: BridgeOptions): Promise<Bridge> {
  if (fragment !== undefined && !(Number.isInteger(fragment) && fragment > 0)) {
    throw new Error("fragment must be a positive integer");
  }
  const target = createRmapTarget(options);
  target({ ...reset, in: "reset" });
  const received: string[] = [];
  const errors: string[] = [];
  const sockets = new Set<Socket>();
  let time = 0;

  const framed = (output: Output): Buffer => {
    const packet = Buffer.from(String(output.packet), "hex");
    const size = fragment ?? packet.length;
    const frames: Buffer[] = [];
    for (let at = 0; at < packet.length; at += size) {
      const last = at + size >= packet.length;
      if (timeCodes && (at > 0 || last)) frames.push(ssdtp2Frame(TIME_CODE, Buffer.of(time++ % 64, 0)));
      const end = output.eep ? EEP : EOP;
      frames.push(ssdtp2Frame(last ? end : FRAGMENT, packet.subarray(at, at + size)));
    }
    return Buffer.concat(frames);
  };

  const server = createServer({ noDelay: true }, (socket: Socket): void => {
    sockets.add(socket);
    const read = packetReader((cargo, eep) => {
      if (!cargo.startsWith(path.toLowerCase())) {
        errors.push(`wrong path ${cargo.slice(0, path.length)}`);
        return;
      }
      const packet = cargo.slice(path.length);
      received.push(packet);
      for (const output of target({ in: "packet", packet, eep }).out ?? []) socket.write(framed(output));
    });
    socket.on("data", (chunk: Buffer) => {
      try {
        read(chunk);
      } catch (error) {
        errors.push(error instanceof Error ? error.message : String(error));
        socket.destroy();
      }
    });
    // A tester that has seen enough may hang up with replies still on their way.
    socket.on("error", () => socket.destroy());
    socket.on("close", () => sockets.delete(socket));
  });
  await once(server.listen(0, "127.0.0.1"), "listening");

  const close = (): Promise<void> =>
    new Promise((resolve) => {
      server.close(() => resolve());
      for (const socket of sockets) socket.destroy();
    });
  return { port: (server.address() as AddressInfo).port, close, received, errors };
}
