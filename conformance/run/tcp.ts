import { once } from "node:events";
import { connect, type Socket } from "node:net";
import { setTimeout as sleep } from "node:timers/promises";
import { messageOf, Problem } from "../base/problem.js";
import type { Connect } from "./link.js";
import { StreamLink } from "./stream-link.js";

export interface Address {
  readonly host: string;
  readonly port: number;
}

/** `HOST:PORT`, `[IPV6]:PORT`, or a port alone for loopback. */
export function parseAddress(text: string): Address {
  const [, bracketed, plain, port] = /^(?:(?:\[(.+)\]|([^:]*)):)?(\d+)$/.exec(text) ?? [];
  if (!port || Number(port) > 65535)
    throw new Problem(`"${text}" is not HOST:PORT with a port of at most 65535`);
  return { host: bracketed || plain || "127.0.0.1", port: Number(port) };
}

/** Gives sockets. After the first it keeps trying for `timeoutMs`, since a crashed server needs time to return. */
export function dialler({ host, port }: Address, timeoutMs: number): () => Promise<Socket> {
  let patienceMs = 0;
  return async () => {
    for (const deadline = Date.now() + patienceMs; ; await sleep(100)) {
      const socket = connect({ host, port, noDelay: true });
      try {
        await once(socket, "connect", { signal: AbortSignal.timeout(timeoutMs) });
        patienceMs = timeoutMs;
        return socket;
      } catch (error) {
        socket.destroy();
        if (Date.now() < deadline) continue;
        const { code } = error as NodeJS.ErrnoException;
        const cause = { ECONNREFUSED: "connection refused", ABORT_ERR: `no answer within ${timeoutMs} ms` }[
          code ?? ""
        ];
        throw new Problem(`cannot connect to ${host}:${port}: ${cause ?? messageOf(error)}`);
      }
    }
  };
}

export function connectTcp(address: Address, timeoutMs: number): Connect {
  const dial = dialler(address, timeoutMs);
  return async () => {
    const socket = await dial();
    const link = new StreamLink(socket, socket, async () => {
      socket.destroy();
    });
    socket.once("close", () => link.break("crash", "the adapter closed the connection"));
    return link;
  };
}
