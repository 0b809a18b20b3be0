import { parse } from "../../../../machines/time-code/formats.js";
import type { TimeCode, TimeCodeInput } from "../../../../machines/time-code/messages.js";
import { DAY_MS } from "../../../../machines/time-code/ranges.js";
import type { Need } from "../../contract/requirements.js";
import type { Fields } from "../../contract/wire.js";
import { asEvidence } from "../../requirements.js";
import { due } from "./needs.js";

type Needed = Need<TimeCode>;
type Segments = Readonly<Record<string, number>>;

let last: { raw: TimeCodeInput; time: Fields } | undefined;

/** Many circumstances ask about the same step, one after another. */
function timeOf(raw: TimeCodeInput): Fields {
  if (last?.raw !== raw) last = { raw, time: parse(raw).time };
  return last.time;
}

function having(cell: string, segments: Segments): Needed {
  const names = Object.keys(segments);
  return due(cell, {
    name: names.map((name) => `${name} is ${segments[name]}`).join(" and "),
    holds: ({ raw }) => {
      const time = timeOf(raw);
      for (const name of names) if (time[name] !== segments[name]) return false;
      return true;
    },
  });
}

/** The last values within each range of annex A, and the first ones outside it. */
interface Limits {
  readonly within: readonly Segments[];
  readonly outside: readonly Segments[];
}

const CLOCK: Limits = {
  within: [
    { year: 1 },
    { year: 9999 },
    { hour: 0, minute: 0, second: 0 },
    { hour: 23, minute: 59, second: 59 },
  ],
  outside: [{ year: 0 }, { hour: 24 }, { minute: 60 }, { second: 61 }],
};
const BY_MONTH: Limits = {
  within: [
    { month: 1, day: 1 },
    { month: 12, day: 31 },
    { year: 2000, month: 2, day: 29 },
  ],
  outside: [
    { month: 0 },
    { month: 13 },
    { day: 0 },
    { day: 32 },
    { month: 4, day: 31 },
    { year: 2100, month: 2, day: 29 },
  ],
};
const BY_DAY: Limits = {
  within: [{ dayOfYear: 1 }, { year: 2000, dayOfYear: 366 }],
  outside: [{ dayOfYear: 0 }, { dayOfYear: 367 }, { year: 2100, dayOfYear: 366 }],
};
const CDS: Limits = {
  within: [{ day: 0 }, { day: 0xffff }, { day: 0xff_ffff }, { ms: 0 }, { ms: DAY_MS - 1 }, { us: 999 }],
  outside: [{ ms: DAY_MS + 1000 }, { us: 1000 }],
};

function limits(accepting: string, refusing: string, ...all: readonly Limits[]): Needed[] {
  return asEvidence(
    ...all.flatMap(({ within, outside }) => [
      ...within.map((segments) => having(accepting, segments)),
      ...outside.map((segments) => having(refusing, segments)),
    ]),
  );
}

export const ofCds = limits("E2", "E3", CDS);
export const ofCcs = limits("E4", "E5", CLOCK, BY_MONTH, BY_DAY);
export const ofCodeA = limits("E8", "E9", CLOCK, BY_MONTH);
export const ofCodeB = limits("E10", "E11", CLOCK, BY_DAY);

export const widestCuc = asEvidence(having("E1", { coarse: 2 ** 32 - 1, fine: 2 ** 24 - 1 }));
export const widestDay = asEvidence(having("E2", { day: 0xff_ffff }));

export const lastOfMonths = asEvidence(having("E4", { month: 12, day: 31 }));
export const lastOfDays = asEvidence(having("E4", { dayOfYear: 366 }));

export const leapCds = [DAY_MS, DAY_MS + 999].map((ms) => having("E2", { ms }));
export const leapCcs = having("E4", { second: 60 });
export const leapAscii = ["E8", "E10"].map((cell) => having(cell, { second: 60 }));
export const gregorian = [
  having("E8", { year: 2000, month: 2, day: 29 }),
  ...[1900, 2100].map((year) => having("E9", { year, month: 2, day: 29 })),
  having("E10", { year: 2000, dayOfYear: 366 }),
  ...[1900, 2100].map((year) => having("E11", { year, dayOfYear: 366 })),
];
