import { hexOf, octetAt } from "../octets/hex.js";

/** The data field of a type-BC frame (7.8). */
export type ControlCommand =
  { readonly command: "unlock" } | { readonly command: "setVr"; readonly vr: number };

export function encodeControlCommand(command: ControlCommand): string {
  return command.command === "unlock" ? "00" : `8200${hexOf(command.vr)}`;
}

export function decodeControlCommand(data: string): ControlCommand | undefined {
  if (data === "00") return { command: "unlock" };
  return data.length === 6 && data.startsWith("8200")
    ? { command: "setVr", vr: octetAt(data, 2) }
    : undefined;
}
