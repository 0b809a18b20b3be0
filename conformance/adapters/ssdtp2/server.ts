import { once } from "node:events";
import { createServer, type Server } from "node:net";
import { octetAt, slice } from "../../../machines/octets/hex.js";
import { messageOf, Problem } from "../../base/problem.js";
import type { Handler } from "../../run/local-link.js";
import type { Address } from "../../run/tcp.js";
import { Deframer, frameOf, type SpaceWirePacket } from "./frames.js";

/** Addresses below this are path octets, which routers would have used up. */
const FIRST_LOGICAL_ADDRESS = 32;

function withoutPath(packet: string): string {
  let at = 0;
  while (2 * at < packet.length && octetAt(packet, at) < FIRST_LOGICAL_ADDRESS) at++;
  return slice(packet, at);
}

/** Serves a target as a bridge does. Its memory outlasts each connection. */
export async function serveBridge(
  target: Handler,
  { host, port }: Address,
  warn: (text: string) => void,
): Promise<Server> {
  const server = createServer({ noDelay: true }, (socket) => {
    const deframer = new Deframer();
    socket.on("error", () => socket.destroy());
    socket.on("drain", () => socket.resume());
    socket.on("data", (chunk: Buffer) => {
      try {
        for (const { packet, eep = false } of deframer.push(chunk)) {
          const { out } = target({ in: "packet", packet: withoutPath(packet), eep }) as {
            out: SpaceWirePacket[];
          };
          for (const reply of out) if (!socket.write(frameOf(reply))) socket.pause();
        }
      } catch (error) {
        warn(`closed a connection: ${messageOf(error)}`);
        socket.destroy();
      }
    });
  });
  await once(server.listen(port, host), "listening").catch((error) => {
    throw new Problem(`cannot listen on ${host}:${port}: ${messageOf(error)}`);
  });
  return server;
}
