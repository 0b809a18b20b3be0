import type { Socket } from "node:net";
import { messageOf } from "../../base/problem.js";
import { Deframer, frameOf, type SpaceWirePacket } from "./frames.js";

export class WireError extends Error {
  readonly isSilence: boolean;

  constructor(message: string, isSilence = false) {
    super(message);
    this.isSilence = isSilence;
  }
}

/** One connection to a bridge. */
export class Wire {
  private readonly socket: Socket;
  private readonly path: string;
  private readonly arrived: SpaceWirePacket[] = [];
  private failure: WireError | undefined;
  private wake: () => void = () => {};

  constructor(socket: Socket, path: string) {
    this.socket = socket;
    this.path = path;
    const deframer = new Deframer();
    socket.on("data", (chunk: Buffer) => {
      try {
        for (const packet of deframer.push(chunk)) this.arrived.push(packet);
        this.wake();
      } catch (error) {
        this.fail(new WireError(`the bridge broke the framing: ${messageOf(error)}`));
      }
    });
    socket.on("error", (error) =>
      this.fail(new WireError(`the connection to the bridge was dropped (${error.message})`)),
    );
    socket.on("close", () => this.fail(new WireError("the connection to the bridge was dropped")));
  }

  /** Sends packets, and gives all that comes back up to the first packet that `isLast` knows. */
  async ask(
    packets: readonly SpaceWirePacket[],
    isLast: (packet: SpaceWirePacket) => boolean,
    timeoutMs: number,
  ): Promise<SpaceWirePacket[]> {
    this.socket.write(
      Buffer.concat(packets.map(({ packet, eep }) => frameOf({ packet: this.path + packet, eep }))),
    );
    const silence = `the target gave no reply to a valid command within ${timeoutMs} ms`;
    const timer = setTimeout(
      () =>
        setImmediate(() => this.arrived.some(isLast) || isDone || this.fail(new WireError(silence, true))),
      timeoutMs,
    );
    let isDone = false;
    try {
      for (;;) {
        const at = this.arrived.findIndex(isLast);
        if (at >= 0) return this.arrived.splice(0, at + 1);
        if (this.failure) throw this.failure;
        await new Promise<void>((resolve) => {
          this.wake = resolve;
        });
      }
    } finally {
      isDone = true;
      clearTimeout(timer);
    }
  }

  close(): void {
    this.fail(new WireError("the run was stopped"));
  }

  private fail(error: WireError): void {
    this.failure ??= error;
    this.socket.destroy();
    this.wake();
  }
}
