import { lengthOf, numberAt, octetAt, slice } from "../octets/hex.js";
import { decodeSpaceHeader, PRIMARY_HEADER } from "../packets/space-packet.js";
import type { TimeCodeInput, TimeCodeOutput } from "./messages.js";

/** A code split into its segments, whose ranges are not yet checked. */
export interface Parsed {
  readonly format: "CUC" | "CDS" | "CCS" | "A" | "B" | "short" | "reserved" | "malformed" | "open";
  readonly time: TimeCodeOutput;
  /** Why the standard, in this issue, does not settle it. */
  readonly doubt?: string;
}

const failed = (format: Parsed["format"], doubt?: string): Parsed => ({
  format,
  time: { type: "invalid" },
  doubt,
});

function sized(code: string, length: number, parsed: Parsed): Parsed {
  if (lengthOf(code) < length) return failed("short");
  return lengthOf(code) > length ? { ...parsed, doubt: "octets after the T-field" } : parsed;
}

/** 2.2 */
function unsegmented(code: string, epoch: "1958" | "agency"): Parsed {
  const [coarse, fine] = [((octetAt(code, 0) >> 2) & 3) + 1, octetAt(code, 0) & 3];
  return sized(code, 1 + coarse + fine, {
    format: "CUC",
    time: {
      type: "cuc",
      epoch,
      coarse: numberAt(code, 1, coarse),
      fine: numberAt(code, 1 + coarse, fine) * 256 ** (3 - fine),
    },
    doubt: epoch === "1958" && coarse < 4 ? "the 1958 epoch with fewer than four coarse octets" : undefined,
  });
}

/** 2.3 */
function daySegmented(code: string): Parsed {
  const preamble = octetAt(code, 0);
  const [days, resolution] = [preamble & 4 ? 3 : 2, preamble & 3];
  if (resolution === 2) return failed("open", "a resolution that later issues define");
  if (resolution === 3) return failed("reserved");
  const [day, ms, us] = [
    numberAt(code, 1, days),
    numberAt(code, 1 + days, 4),
    numberAt(code, 5 + days, 2 * resolution),
  ];
  return sized(code, 5 + days + 2 * resolution, {
    format: "CDS",
    time: { type: "cds", epoch: preamble & 8 ? "agency" : "1958", day, ms, us },
  });
}

/** A segment that is not all decimal digits has no value, and so is in no range. */
function calendar(
  year: string,
  date: string,
  clock: string,
  fraction: string,
  byMonth: boolean,
): TimeCodeOutput {
  const value = (digits: string): number => (/^\d+$/.test(digits) ? Number(digits) : -1);
  const [hour = 0, minute = 0, second = 0] = [0, 2, 4].map((at) => value(clock.slice(at, at + 2)));
  const day = byMonth
    ? { month: value(date.slice(0, 2)), day: value(date.slice(2)) }
    : { dayOfYear: value(date) };
  return { type: "calendar", year: value(year), ...day, hour, minute, second, fraction };
}

/** 2.4 */
function calendarSegmented(code: string): Parsed {
  const resolution = octetAt(code, 0) & 7;
  if (resolution === 7) return failed("reserved");
  const time = calendar(
    slice(code, 1, 3),
    slice(code, 3, 5),
    slice(code, 5, 8),
    slice(code, 8, 8 + resolution),
    !(octetAt(code, 0) & 8),
  );
  return sized(code, 8 + resolution, { format: "CCS", time });
}

/** 2.1.1 */
function binary(code: string): Parsed {
  const identification = octetAt(code, 0) >> 4;
  if (code === "") return failed("short");
  if (identification >= 8) return failed("open", "a second P-field octet");
  if (identification === 1 || identification === 2)
    return unsegmented(code, identification === 1 ? "1958" : "agency");
  if (identification === 4) return daySegmented(code);
  if (identification === 5) return calendarSegmented(code);
  return identification === 6 ? failed("open", "an agency-defined code") : failed("reserved");
}

/** 2.5.1. What has a date, a T and all of a time is meant as a complete code; anything less may be a subset. */
function ascii(text: string): Parsed {
  const [, year, date = "", clock = "", fraction = ""] =
    /^(\d{4})-(\d\d-\d\d|\d{3})T(\d\d:\d\d:\d\d)(?:\.(\d+))?Z?$/.exec(text) ?? [];
  if (!year)
    return /^\d+-.*T.*:.*:./.test(text)
      ? failed("malformed")
      : failed("open", "what may be a subset of an ASCII code");
  const byMonth = date.includes("-");
  return {
    doubt: fraction ? undefined : "an ASCII subset, without a fraction",
    format: byMonth ? "A" : "B",
    time: calendar(year, date.replace("-", ""), clock.replaceAll(":", ""), fraction, byMonth),
  };
}

const SLOWEST_RATE = 8;

/** C.3 of the annex on spacecraft time protocols. Octets may follow the T-field. */
function timePacket(packet: string): Parsed {
  const { version, apid, hasSecondaryHeader, length } = decodeSpaceHeader(packet);
  const rate = octetAt(packet, PRIMARY_HEADER) & 15;
  const { time } = binary(slice(packet, PRIMARY_HEADER + 1, length));
  const isStandard =
    version === 0 && apid === 0 && !hasSecondaryHeader && length <= lengthOf(packet) && rate <= SLOWEST_RATE;
  return isStandard && time.type === "cuc" && time.epoch === "agency"
    ? { format: "CUC", time: { ...time, rate: 2 ** rate } }
    : failed("malformed");
}

export function parse(input: TimeCodeInput): Parsed {
  return input.type === "binary"
    ? binary(input.code)
    : input.type === "ascii"
      ? ascii(input.text)
      : timePacket(input.packet);
}
