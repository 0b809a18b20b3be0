import {
  catalogue,
  cellsOf,
  type FaultEntry,
  type Handler,
  hexField,
  type Output,
  type PlainOptions,
  type Request,
} from "../adapter.js";
import { decoderHandler } from "../decoder-handler.js";
import { makeReply } from "../reply.js";
import { readSettings, type Settings } from "../settings.js";
import { timeCodeCornerEntries } from "./corner-faults.js";

const MS_IN_DAY = 86_400_000;
/** 31 December 2016, counted from 1 January 1958. */
const LEAP_SECOND_DAY = 21_549;

const ASCII = /^(\d{4})-(?:(\d\d)-(\d\d)|(\d{3}))T(\d\d):(\d\d):(\d\d)(?:\.(\d+))?Z?$/;
const BCD_MONTH = /^(\d{4})(\d\d)(\d\d)()(\d\d)(\d\d)(\d\d)(\d*)$/;
const BCD_DAY_OF_YEAR = /^(\d{4})()()0(\d{3})(\d\d)(\d\d)(\d\d)(\d*)$/;

function witness(request: Request): Request[] {
  return [{ in: "reset" }, request];
}

const faultEntries = {
  noCenturyLeaps: {
    kind: "Wrong calendar",
    breaks: "2.4.1, 2.4.1.1, 2.4.1.2, 2.5.1, 2.5.1.1, 2.5.1.2, A",
    cells: cellsOf("READY", "E4 E8 E10"),
    witness: witness({ in: "ascii", text: "2000-02-29T00:00:00.0" }),
  },
  leapSecondRefused: {
    kind: "Check too strict",
    breaks: "2.3.1, 2.4.1, 2.5.1, 2.5.1.1, 2.5.1.2, A",
    cells: cellsOf("READY", "E2 E4 E8 E10"),
    witness: witness({ in: "ascii", text: "2016-366T23:59:60.0" }),
  },
  fineTimeNotScaled: {
    kind: "Wrong unit",
    breaks: "2.2.1, Annex C.2, Annex C.2b, Annex C.3, Annex C.4b",
    cells: cellsOf("READY", "E1 E13"),
    witness: witness({ in: "binary", code: "210080" }),
  },
  longDayLosesTopOctet: {
    kind: "Field too narrow",
    breaks: "2.3.1, 2.3.2, A",
    cells: ["READY/E2"],
    witness: witness({ in: "binary", code: "4401000000000000" }),
  },
} satisfies Record<string, FaultEntry>;

export const timeCodeFaults = catalogue(faultEntries);

/** It is no reading of the suite's, which asks for a check of ranges only under `with: [validation]`. */
const readings = { ranges: ["checked", "unchecked"] } as const;

type TimeSettings = Settings<typeof readings, keyof typeof faultEntries | keyof typeof timeCodeCornerEntries>;

export function createTimeCode(options: PlainOptions = {}): Handler {
  const settings = readSettings(options, readings, { ...faultEntries, ...timeCodeCornerEntries });
  return decoderHandler("time-code", options, () => (request) => {
    const out = request.in === "reset" ? [] : [decode(request, settings) ?? { type: "invalid" }];
    return makeReply(out, "READY", settings);
  });
}

function decode(request: Request, settings: TimeSettings): Output | undefined {
  if (request.in === "binary") return binary(Buffer.from(hexField(request, "code"), "hex"), settings);
  if (request.in === "timePacket")
    return timePacket(Buffer.from(hexField(request, "packet"), "hex"), settings);
  if (request.in !== "ascii") throw new Error(`unknown input "${request.in}"`);
  if (typeof request.text !== "string") throw new Error('"text" must be a string');
  // Without its fraction a code is a subset (2.5.1.3), which need not be understood.
  if (settings.variant && !request.text.includes(".")) return undefined;
  return calendar(ASCII.exec(request.text), settings);
}

function binary(code: Buffer, settings: TimeSettings): Output | undefined {
  const preamble = code[0];
  if (preamble === undefined) return undefined;
  const extended = preamble >= 0x80;
  if (extended && !settings.variant) return undefined;
  const field = code.subarray(extended ? 2 : 1);
  const id = (preamble >> 4) & 7;
  if (id === 1 && (preamble & 0x0c) !== 0x0c && !settings.variant) return undefined;
  if (id === 1 || id === 2) return cuc(preamble, field, settings.variant, settings);
  if (id === 4) return cds(preamble, field, settings);
  if (id === 5) return ccs(preamble, field, settings);
  if (id === 6 && settings.variant) return { type: "cuc", epoch: "agency", coarse: 0, fine: 0 };
  return undefined;
}

function fits(field: Buffer, length: number, moreAllowed: boolean): boolean {
  return moreAllowed ? field.length >= length : field.length === length;
}

function cuc(
  preamble: number,
  field: Buffer,
  moreAllowed: boolean,
  { faults }: TimeSettings,
): Output | undefined {
  const coarseOctets = ((preamble >> 2) & 3) + 1;
  const fineOctets = preamble & 3;
  if (!fits(field, coarseOctets + fineOctets, moreAllowed)) return undefined;
  if (faults.has("allOnesCoarseTimeRefused") && field.readUIntBE(0, coarseOctets) === 0xffffffff)
    return undefined;
  const fine = fineOctets === 0 ? 0 : field.readUIntBE(coarseOctets, fineOctets);
  return {
    type: "cuc",
    epoch: preamble & 0x10 ? "1958" : "agency",
    coarse: field.readUIntBE(0, coarseOctets),
    fine: faults.has("fineTimeNotScaled") ? fine : fine * 256 ** (3 - fineOctets),
  };
}

function cds(
  preamble: number,
  field: Buffer,
  { faults, variant, readings }: TimeSettings,
): Output | undefined {
  const agency = (preamble & 8) !== 0;
  const dayOctets = preamble & 4 ? 3 : 2;
  const resolution = preamble & 3;
  if (resolution > (variant ? 2 : 1)) return undefined;
  if (!fits(field, dayOctets + 4 + 2 * resolution, variant)) return undefined;
  const day = field.readUIntBE(0, dayOctets) & (faults.has("longDayLosesTopOctet") ? 0xffff : 0xffffff);
  const ms = field.readUInt32BE(dayOctets);
  const us = resolution === 1 ? field.readUInt16BE(dayOctets + 4) : 0;
  const mayLeap = !faults.has("leapSecondRefused") && (!variant || agency || day === LEAP_SECOND_DAY);
  const isOutOfRange = ms >= MS_IN_DAY + (mayLeap ? 1000 : 0) || us > 999;
  if (isOutOfRange && readings.ranges === "checked") return undefined;
  return { type: "cds", epoch: agency ? "agency" : "1958", day, ms, us };
}

function ccs(preamble: number, field: Buffer, settings: TimeSettings): Output | undefined {
  const resolution = preamble & 7;
  if (resolution === 7 || !fits(field, 7 + resolution, settings.variant)) return undefined;
  const digits = field.toString("hex", 0, 7 + resolution);
  return calendar((preamble & 8 ? BCD_DAY_OF_YEAR : BCD_MONTH).exec(digits), settings);
}

/** The three patterns number their groups alike, so that one range check serves them all. */
function calendar(
  match: RegExpExecArray | null,
  { faults, variant, readings }: TimeSettings,
): Output | undefined {
  if (!match) return undefined;
  const [year = 0, month = 0, day = 0, dayOfYear = 0, hour = 0, minute = 0, second = 0] = match
    .slice(1, 8)
    .map(Number);
  const ordinal = Boolean(match[4]);
  const leapYear =
    year % 4 === 0 && (year % 100 !== 0 || (year % 400 === 0 && !faults.has("noCenturyLeaps")));
  const dateValid = ordinal
    ? dayOfYear >= 1 && dayOfYear <= (leapYear ? 366 : 365)
    : month >= 1 && month <= 12 && day >= 1 && day <= daysIn(month, leapYear);
  const knownLeap = year === 2016 && (ordinal ? dayOfYear === 366 : month === 12 && day === 31);
  const mayLeap = hour === 23 && minute === 59 && (!variant || knownLeap) && !faults.has("leapSecondRefused");
  const isOutOfRange = year < 1 || !dateValid || hour > 23 || minute > 59 || second > (mayLeap ? 60 : 59);
  if (isOutOfRange && readings.ranges === "checked") return undefined;
  const date = ordinal ? { dayOfYear } : { month, day };
  const digits = match[8] ?? "";
  const fraction =
    (faults.has("fractionInThirtyTwoBits") ? inThirtyTwoBits(digits) : digits) + (variant ? "00" : "");
  return { type: "calendar", year, ...date, hour, minute, second, fraction };
}

function inThirtyTwoBits(digits: string): string {
  return digits && String(BigInt.asUintN(32, BigInt(digits))).padStart(digits.length, "0");
}

function daysIn(month: number, leapYear: boolean): number {
  if (month === 2) return leapYear ? 29 : 28;
  return [4, 6, 9, 11].includes(month) ? 30 : 31;
}

function timePacket(packet: Buffer, settings: TimeSettings): Output | undefined {
  if (packet.length < 8 || packet.length !== packet.readUInt16BE(4) + 7) return undefined;
  // C.3 fixes the APID and the header flag at zero, but says nothing of the Packet Type.
  if ((packet.readUInt16BE(0) & 0xefff) !== 0) return undefined;
  const rateCode = packet.readUInt8(6) & 0x0f;
  const preamble = packet.readUInt8(7);
  if (rateCode > 8 || preamble >> 4 !== 2) return undefined;
  // Parameters of the time system may follow the T-field.
  const time = cuc(preamble, packet.subarray(8), true, settings);
  return time && { ...time, rate: 2 ** rateCode };
}
