import { lengthOf, octetAt, slice } from "../../../../machines/octets/hex.js";
import { BIT, RMAP, replyPathOf, rmapCrc } from "../../../../machines/rmap/packet.js";
import { commandOf } from "../../../../machines/rmap/rmap-target/command.js";
import type { RmapTargetOutput } from "../../../../machines/rmap/rmap-target/variables.js";
import { leewayOf } from "../../../../machines/table/leeway.js";
import type { Fields } from "../../contract/wire.js";
import { outputsGiven } from "../../outputs-given.js";
import { fields } from "../wire.js";
import { READ_HEADER, type Seen, type When, WRITE_HEADER } from "./circumstances.js";

interface Replies {
  readonly want: Fields;
  readonly got: Fields;
}

let last: { observed: Seen; replies: Replies | undefined } | undefined;

function decode(observed: Seen): Replies | undefined {
  const { reply, step } = observed;
  const [due] = step.outputs;
  if (!due || reply === undefined || reply.includes(`"${due.packet}"`)) return undefined;
  const [given] = outputsGiven(observed) as Partial<RmapTargetOutput>[];
  if (typeof given?.packet !== "string") return undefined;
  return { want: fields(due, {}), got: fields(given as RmapTargetOutput, {}) };
}

/** The reply that was due and the one that came, if they are not the same to the letter. */
function repliesIn(observed: Seen): Replies | undefined {
  if (last?.observed !== observed) last = { observed, replies: decode(observed) };
  return last.replies;
}

function isAllowed(field: string, got: Fields, { step }: Seen): boolean {
  const allowed = step.outputs.flatMap((due) => [due, ...(leewayOf(due)?.or ?? [])]);
  return allowed.some((one) => fields(one, {})[field] === got[field]);
}

/** Several clauses can govern one field. This is true of every right reply, and of the wrong ones that break one clause. */
function flaw(name: string, field: string, isMeant: (replies: Replies, observed: Seen) => boolean): When {
  return {
    name,
    holds: (observed) => {
      const replies = repliesIn(observed);
      return (
        !replies ||
        replies.want[field] === replies.got[field] ||
        isAllowed(field, replies.got, observed) ||
        isMeant(replies, observed)
      );
    },
  };
}

/** A reply that cannot be decoded alone can be, by the command that it answers. */
function damagedPart(octets: string, { raw }: Seen): string {
  const { replyAddress, code } = commandOf(raw.type === "packet" ? raw.packet : "");
  const rest = slice(octets, lengthOf(replyPathOf(replyAddress)));
  const header = slice(rest, 0, code & BIT.write ? undefined : READ_HEADER);
  const hasSize = lengthOf(header) === (code & BIT.write ? WRITE_HEADER : READ_HEADER);
  const isRmap = octetAt(header, 1) === RMAP;
  if (!hasSize || isRmap === (rmapCrc(header) === 0)) return "layout";
  return isRmap ? "Header CRC" : "Protocol Identifier";
}

export function damageIn(part: "layout" | "Header CRC" | "Protocol Identifier"): When {
  return flaw(
    `any damage to the reply's header is in its ${part}`,
    "damage",
    ({ got }, observed) => damagedPart(String(got.octets), observed) === part,
  );
}

export function firstOctetOf(field: "transaction" | "length", octets: number): When {
  const first = (reply: Fields): number => Number(reply[field]) >> (8 * (octets - 1));
  return flaw(
    `any error in the reply's ${field} is in its first octet`,
    field,
    ({ want, got }) => first(want) !== first(got),
  );
}

const RESERVED_STATUS = 8;
const LAST_STATUS = 12;

export const reservedStatus = flaw(
  "any wrong status is a reserved code",
  "status",
  ({ got }) => got.status === RESERVED_STATUS || Number(got.status) > LAST_STATUS,
);
export const wrongErrorCode = flaw(
  "any wrong status is an error code",
  "status",
  ({ got }) => got.status !== 0,
);
export const wrongSuccess = flaw("any wrong status is 0", "status", ({ got }) => got.status === 0);
export const longRmwReply = flaw(
  "any wrong Data Length is over 4",
  "length",
  ({ got }) => Number(got.length) > 4,
);
export const zeroKept = flaw("any wrong path begins with a zero", "replyAddress", ({ got }) =>
  String(got.replyAddress).startsWith("00"),
);
export const noZeroKept = flaw(
  "no wrong path begins with a zero",
  "replyAddress",
  ({ got }) => !String(got.replyAddress).startsWith("00"),
);
