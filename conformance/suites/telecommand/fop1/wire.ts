import { z } from "zod";
import type { Message } from "../../../../machines/table/table.js";
import type { Fop1Input, Fop1Output } from "../../../../machines/telecommand/fop1/messages.js";
import type { FrameType } from "../../../../machines/telecommand/frame.js";
import type { FrameFormat } from "../../../../machines/telecommand/frame-format.js";
import { hex, whole, word } from "../../../base/schema.js";
import type { Parameters } from "../../../profile/parameters.js";
import type { Fields, Form } from "../../contract/wire.js";
import { clcwFields, clcwMessage, commandName, frameFields } from "../wire.js";

const DIRECTIVES = [
  "initiate",
  "initiateWithClcwCheck",
  "initiateWithUnlock",
  "initiateWithSetVr",
  "terminate",
  "resume",
  "setVs",
  "setWindow",
  "setT1",
  "setTransmissionLimit",
  "setTimeoutType",
  "invalid",
];
const RESULTS = ["accept", "reject", "confirm", "negativeConfirm"];
const REASONS = ["limit", "T1", "lockout", "synch", "NNR", "CLCW", "LLIF", "term"];
const frameType = word(["AD", "BC", "BD"]);

export const omissible = [
  ...DIRECTIVES,
  ...REASONS,
  ...RESULTS,
  "AD",
  "BD",
  "fecf",
  "purgeReject",
  "qualifierOverflow",
  ...["directive", "AD", "BD"].flatMap((to) => RESULTS.map((result) => `${to}.${result}`)),
];

export const requests = {
  directive: z.object({ id: whole, directive: word(DIRECTIVES), value: z.int().optional() }),
  transfer: z.object({ id: whole, service: word(["AD", "BD"]), data: hex }),
  clcw: clcwMessage,
  lower: z.object({ frameType, accept: z.boolean() }),
  rejectNext: z.object({ frameType }),
  wait: z.object({ ms: whole }),
};

export const outputs = {
  transmit: z
    .object({ frame: hex, frameType, data: hex, ns: z.int() })
    .partial()
    .refine(
      (given) =>
        given.frame !== undefined ||
        (given.frameType && given.data !== undefined && (given.frameType !== "AD" || given.ns !== undefined)),
      "needs either frame, or frameType, data and for AD ns",
    ),
  abort: z.object({}),
  suspend: z.object({}),
  response: z.object({ id: z.int(), result: word(RESULTS) }),
  alert: z.object({ reason: word(REASONS) }),
};

export function fields(format: FrameFormat, message: Message, parameters: Parameters): Fields {
  const known = message as Fop1Input | (Fop1Output & { frame?: string });
  switch (known.type) {
    case "clcw":
      return clcwFields(known.clcw, parameters);
    case "transmit": {
      if (known.frame !== undefined) return frameFields(format, known.type, known.frame, parameters);
      const data = known.data.toLowerCase();
      const command = known.frameType === "BC" ? commandName(data) : undefined;
      return {
        type: known.type,
        frameType: known.frameType,
        ns: known.frameType === "AD" ? known.ns : undefined,
        data,
        command,
      };
    }
    case "response":
      return { type: known.type, id: known.id, result: known.result };
    case "alert":
      return { type: known.type, reason: known.reason };
    case "abort":
    case "suspend":
      return { type: known.type };
    default:
      return known;
  }
}

export function forms(
  format: FrameFormat,
  given: Form["fields"],
  { scid, vcid, map = 0 }: Parameters,
): Form[] {
  if (given.type !== "transmit") return [{ fields: given }];
  const frame = format.encode({
    version: format.version,
    map: Number(map),
    frameType: given.frameType as FrameType,
    spare: 0,
    scid: Number(scid),
    vcid: Number(vcid),
    ns: Number(given.ns ?? 0),
    data: String(given.data),
  });
  return [{ fields: given }, { fields: { type: "transmit", frame } }];
}

export function lane(output: Fop1Output): string | undefined {
  if (output.type === "response") return `response ${output.id}`;
  return output.type === "transmit" || output.type === "abort" ? "lower" : undefined;
}

/** No octet holds it, or for Timeout_Type no bit. */
function overflows({ directive, value = 0 }: Extract<Fop1Input, { type: "directive" }>): boolean {
  if (directive === "setT1" || directive === "setTransmissionLimit") return value < 0;
  return value < 0 || value > (directive === "setTimeoutType" ? 1 : 255);
}

export function traits(message: Message): string[] {
  const known = message as Fop1Input | Fop1Output;
  if (known.type === "directive")
    return [known.directive, ...(overflows(known) ? ["qualifierOverflow"] : [])];
  if (known.type === "transfer") return [known.service];
  if (known.type === "alert") return [known.reason];
  return known.type === "response" ? [known.result, `${known.to}.${known.result}`] : [];
}
