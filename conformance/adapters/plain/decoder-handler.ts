import { type Handler, hello, type PlainOptions, type Request } from "./adapter.js";

/** `start` makes a fresh instance from a `reset` request, which the instance then answers too. */
export function decoderHandler(
  machine: string,
  options: PlainOptions,
  start: (reset: Request) => Handler,
): Handler {
  let instance: Handler | undefined;
  return (request) => {
    if (request.in === "hello") return hello(machine, options);
    if (request.in === "reset") instance = start(request);
    if (!instance) throw new Error("no reset yet");
    return instance(request);
  };
}

export function hexOf(octets: Uint8Array, upperCase: boolean): string {
  const hex = Buffer.from(octets).toString("hex");
  return upperCase ? hex.toUpperCase() : hex;
}
