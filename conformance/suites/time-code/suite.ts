import { z } from "zod";
import { octetAt } from "../../../machines/octets/hex.js";
import { parse } from "../../../machines/time-code/formats.js";
import type { TimeCode, TimeCodeInput, TimeCodeOutput } from "../../../machines/time-code/messages.js";
import { DAY_MS } from "../../../machines/time-code/ranges.js";
import { timeCodeTable } from "../../../machines/time-code/table.js";
import { hex, word } from "../../base/schema.js";
import { ownFields } from "../fields.js";
import { upTo } from "../scripts.js";
import { defineSuite } from "../suite.js";
import { classes, LEAP_DAY } from "./classes.js";
import { families } from "./families.js";
import { severalCoarseOctets } from "./requirements/needs.js";
import { requirements } from "./requirements/rows.js";
import { REFUSING } from "./requirements/validation.js";

/** The most digits in the fraction of a CCS code. */
const FINEST = 12;
const epoch = word(["1958", "agency"]);

/** A decoder that knows the leap seconds may refuse one that never was. */
function isUnrealLeapSecond(time: TimeCodeOutput): boolean {
  if (time.type === "cds")
    return time.ms >= DAY_MS && time.ms < DAY_MS + 1000 && (time.day !== LEAP_DAY || time.epoch !== "1958");
  if (time.type !== "calendar" || time.second !== 60) return false;
  const { year, month, day, dayOfYear, hour, minute } = time;
  return !(
    year === 2016 &&
    (dayOfYear === 366 || (month === 12 && day === 31)) &&
    hour === 23 &&
    minute === 59
  );
}

const outputs = {
  cuc: z.object({ epoch, coarse: z.int(), fine: z.int(), rate: z.int().nullish() }),
  cds: z.object({ epoch, day: z.int(), ms: z.int(), us: z.int() }),
  calendar: z.object({
    year: z.int(),
    month: z.int().nullish(),
    day: z.int().nullish(),
    dayOfYear: z.int().nullish(),
    hour: z.int(),
    minute: z.int(),
    second: z.int(),
    fraction: z.string(),
  }),
  invalid: z.object({}),
};

export const timeCode = defineSuite<TimeCode>({
  table: timeCodeTable,
  claims: {
    // The annex does not name the standard that it belongs to. Only a third party's list of contents does.
    standard: () =>
      "CCSDS 301.0-B-2, with an Annex C (Annex) taken from ESA PSS-04-106 and believed to be that of ECSS-E-70-41A",
    requirements,
    parameters: {},
    readings: {},
    optional: ["validation"],
    omissible: ["longDay"],
    // The time packet is of another text.
    dispensable: () => ["timePacket", "invalid", ...REFUSING, ...REFUSING.map((event) => `READY/${event}`)],
    options: (profile) => ({ validates: profile.with.includes("validation") }),
  },
  wire: {
    requests: {
      binary: z.object({ code: hex }),
      ascii: z.object({ text: z.string() }),
      timePacket: z.object({ packet: hex }),
    },
    outputs,
    fields: (message) => {
      const fields = ownFields(outputs)(message);
      return fields.type === "calendar"
        ? { ...fields, fraction: String(fields.fraction).replace(/0+$/, "") }
        : fields;
    },
    forms: (fields) => {
      if (fields.fraction === undefined) return [{ fields }];
      const digits = String(fields.fraction).replace(/0+$/, "");
      return upTo(FINEST + 1 - digits.length).map((zeros) => ({
        fields: { ...fields, fraction: digits + "0".repeat(zeros) },
      }));
    },
    linkField: "packet",
    lane: () => "time",
    traits: (message) => {
      if (!("code" in message || "text" in message || "packet" in message)) return [];
      const input = message as TimeCodeInput;
      const isLong = input.type === "binary" && (octetAt(input.code, 0) & 0xf4) === 0x44;
      return [parse(input).time.type, ...(isLong ? ["longDay"] : [])];
    },
  },
  generation: {
    families,
    classes,
    features: () => [0],
    identifiers: [[]],
    scopes: (level) => [
      {
        name: "every limit",
        parameters: [{}],
        moves: "core",
        tests: "core+sweep",
        strength: 1,
        unchained: true,
        lookAhead: level === "exhaustive" ? "core" : undefined,
      },
    ],
    exemption: ({ event }, { without }) =>
      REFUSING.includes(event) && without.includes("invalid")
        ? { status: "notApplicable", reason: "the profile is without invalid" }
        : undefined,
  },
  vocabulary: { corners: [severalCoarseOctets] },
  judging: {
    lenientEvents: (profile) => (profile.with.includes("validation") ? [] : REFUSING),
    unjudged: (_, { input }) => {
      const { doubt, time } = parse(input);
      return doubt ?? (isUnrealLeapSecond(time) ? "a leap second that never was" : undefined);
    },
  },
});
