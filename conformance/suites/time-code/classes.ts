import { hexOf, lengthOf, slice } from "../../../machines/octets/hex.js";
import { encodeSpacePacket, type SpaceHeader } from "../../../machines/packets/space-packet.js";
import type { TimeCode, TimeCodeInput } from "../../../machines/time-code/messages.js";
import { DAY_MS } from "../../../machines/time-code/ranges.js";
import type { InputClass } from "../contract/generation.js";
import { pattern } from "../payloads.js";
import { upTo } from "../scripts.js";

/** 31 December 2016, which ended in a leap second. */
export const LEAP_DAY = 21_549;

const binary = (code: string): TimeCodeInput => ({ type: "binary", code });
const ascii = (text: string): TimeCodeInput => ({ type: "ascii", text });
const pad = (value: number, width: number): string => String(value).padStart(width, "0");

function cuc(preamble: number, octets: (length: number) => string): string {
  return hexOf(preamble) + octets(((preamble >> 2) & 3) + 1 + (preamble & 3));
}

function cds(preamble: number, day: number, ms: number, us = 789): string {
  return (
    hexOf(preamble) + hexOf(day, preamble & 4 ? 3 : 2) + hexOf(ms, 4) + (preamble & 1 ? hexOf(us, 2) : "")
  );
}

/** The CCS code that says the same as a complete ASCII code. */
function ccs(text: string): string {
  const [date = "", clock = "", fraction = ""] = text.replace("Z", "").split(/[T.]/);
  const digits = fraction + "0".repeat(fraction.length % 2);
  const byDay = date.length === 8;
  return (
    hexOf(0x50 + 8 * Number(byDay) + digits.length / 2) +
    date.replaceAll("-", byDay ? "0" : "") +
    clock.replaceAll(":", "") +
    digits
  );
}

const timePacket = (rate: number, code: string, header: Partial<SpaceHeader> = {}): TimeCodeInput => ({
  type: "timePacket",
  packet: encodeSpacePacket(header, hexOf(rate) + code),
});

const CUC_PREAMBLES = [...upTo(4).map((at) => 0x1c + at), ...upTo(16).map((at) => 0x20 + at)];
const CDS_PREAMBLES = [0x40, 0x41, 0x44, 0x45, 0x48, 0x49, 0x4c, 0x4d];
const YEARS = [1, 1900, 1958, 1996, 2000, 2023, 2024, 2100, 2400, 9996, 9999];
const CLOCKS = ["00:00:00", "23:59:59", "24:00:01", "12:60:00", "12:00:61"];
const NOON = "T12:34:56";

/** Dates and times on both sides of every limit, as codes A and B. */
const CALENDAR = [
  ...upTo(14).flatMap((month) =>
    [0, 1, 28, 29, 30, 31, 32].map((day) => `2023-${pad(month, 2)}-${pad(day, 2)}${NOON}`),
  ),
  ...[0, ...YEARS].flatMap((year) =>
    ["02-28", "02-29", "02-30", "04-31", "000", "001", "365", "366", "367"].map(
      (day) => `${pad(year, 4)}-${day}${NOON}`,
    ),
  ),
  ...["2023-06-15", "2023-166"].flatMap((date) => [
    ...CLOCKS.map((clock) => `${date}T${clock}`),
    ...upTo(12).flatMap((at) =>
      ["901234567891".slice(0, at + 1), `${"0".repeat(at)}5`].map((digits) => `${date}${NOON}.${digits}`),
    ),
  ]),
  "2016-12-31T23:59:60.5",
  "2016-366T23:59:60",
];
const MALFORMED = [
  "88-01-18T17:20:43.1",
  "1988-1-18T17:20:43.1",
  "1988-18T17:20:43.1",
  "1988-01-18T7:20:43.1",
  "1988-018T17:20:4.1",
  "1988-018T17:20:43.1ZZ",
  "1988-018T17:2a:43.1",
];

function samples(): TimeCodeInput[] {
  const codes = [
    ...CUC_PREAMBLES.flatMap((preamble) =>
      ["00", "ff", "80", ""].map((fill) =>
        cuc(preamble, (length) => (fill ? fill.repeat(length) : pattern(preamble, length))),
      ),
    ),
    ...CDS_PREAMBLES.flatMap((preamble) => [
      ...[0, 0x8000, 0xffff, ...(preamble & 4 ? [0x1_0000, 0xff_ffff] : [])].map((day) =>
        cds(preamble, day, 45_296_123),
      ),
      ...[0, DAY_MS - 1, DAY_MS, DAY_MS + 999, DAY_MS + 1000, 2 ** 31, 2 ** 32 - 1].map((ms) =>
        cds(preamble, LEAP_DAY, ms),
      ),
      ...(preamble & 1 ? [0, 999, 1000, 0xffff].map((us) => cds(preamble, 1, 1, us)) : []),
    ]),
    ...CALENDAR.map(ccs),
  ];
  const decimal = ccs("2011-11-11T11:11:11.11");
  const shortest = [...new Map(codes.map((code) => [slice(code, 0, 1), code])).values()];
  return [
    ...codes.map(binary),
    ...shortest.map((code) => binary(slice(code, 0, lengthOf(code) - 1))),
    ...upTo(16).map((at) => binary(`${decimal.slice(0, 2 + at)}a${decimal.slice(3 + at)}`)),
    binary("5820231166123456"),
    ...[0x00, 0x0f, 0x30, 0x3e, 0x70, 0x7f, 0x43, 0x4f, 0x57, 0x5f].map((preamble) =>
      binary(hexOf(preamble) + "01".repeat(14)),
    ),
    ...CALENDAR.map((text) => (text.includes(".") ? text : `${text}.0`)).flatMap((text) => [
      ascii(`${text}Z`),
      ascii(text),
    ]),
    ...MALFORMED.map(ascii),
    ...upTo(16).flatMap((at) => [
      timePacket(at, "2e010203040506"),
      timePacket(0xa3, `${cuc(0x20 + at, (length) => pattern(at, length))}c0de`),
    ]),
    ...[{ apid: 1 }, { apid: 0x400 }, { hasSecondaryHeader: true }, { count: 77 }].map((header) =>
      timePacket(0, "2c01020304", header),
    ),
    ...["1c01020304", "2e0102030405", "40000100000002"].map((code) => timePacket(0, code)),
  ];
}

export function classes(): InputClass<TimeCode>[] {
  const dateOf = (pick: number, byDay: boolean): string =>
    `${pad(1958 + (pick % 300), 4)}-${byDay ? pad(1 + (pick % 367), 3) : `${pad(1 + (pick % 13), 2)}-${pad(1 + (pick % 31), 2)}`}` +
    `T${pad(pick % 23, 2)}:${pad(pick % 61, 2)}:${pad(pick % 59, 2)}.${pick % 9973}`;
  const varying: Record<string, (pick: number) => TimeCodeInput> = {
    CUC: (pick) =>
      binary(cuc(CUC_PREAMBLES[pick % CUC_PREAMBLES.length] ?? 0, (length) => pattern(pick >> 5, length))),
    CDS: (pick) => binary(cds(CDS_PREAMBLES[pick % 8] ?? 0, pick % 65_521, (pick * 7) % DAY_MS, pick % 1009)),
    CCS: (pick) => binary(ccs(dateOf(pick, pick % 2 === 1))),
    "code A": (pick) => ascii(`${dateOf(pick, false)}Z`),
    "code B": (pick) => ascii(dateOf(pick, true)),
    "time packet": (pick) =>
      timePacket(
        pick % 11,
        cuc(0x20 + (pick % 16), (length) => pattern(pick, length)),
      ),
  };
  const labelled = new Map(samples().map((input) => [Object.values(input).join(" "), input]));
  return [
    ...Object.entries(varying).map(
      ([label, make]): InputClass<TimeCode> => ({
        label,
        tags: ["core"],
        weight: 10,
        make: (_, { pick }) => make(pick),
      }),
    ),
    ...[...labelled].map(([label, input]) => ({ label, tags: ["sweep"], weight: 0.02, make: () => input })),
  ];
}
