import type { TimeCode } from "../../../../machines/time-code/messages.js";
import type { Profile } from "../../../profile/profile.js";
import type { Requirement } from "../../contract/requirements.js";
import { asEvidence, dutyOf, inText, shall, untestable } from "../../requirements.js";
import * as limits from "./limits.js";
import * as n from "./needs.js";
import { withoutValidation } from "./validation.js";

type Row = Requirement<TimeCode>;

const SUBSET = "Only its context gives a subset a meaning, so none is judged";
const CLOCK = "year hour minute second fraction";

const general: Row[] = [
  shall("1.5", "The most significant bit of a counter comes first", n.orderOfOctets, ...limits.widestCuc),
  untestable("2", "The P-field and the T-field are whole octets", "It binds whoever builds the code"),
  shall(
    "2.1.1",
    "A P-field of one octet identifies the code",
    ...n.reservedCodes,
    { cells: "E6 E7" },
    { cells: "E1 E2 E4", shows: /^unexpected (cuc|cds|calendar)/ },
    ...n.everyCode,
  ),
];

const cuc: Row[] = dutyOf<TimeCode>(
  "cuc",
  shall(
    "2.2.1",
    "CUC: the coarse and the fine time",
    n.values("E1", "coarse fine"),
    { cells: "E1" },
    ...n.octetCounts("E1"),
    ...limits.widestCuc,
  ),
  shall(
    "2.2.2",
    "CUC: the P-field gives the epoch and the counts of octets",
    ...n.cucEpochs,
    ...n.octetCounts("E1"),
  ),
);

const cds: Row[] = dutyOf<TimeCode>(
  "cds longDay",
  shall(
    "2.3.1",
    "CDS: day, millisecond and microsecond, with leap seconds",
    n.values("E2", "day ms us"),
    { cells: "E2" },
    ...limits.leapCds,
    ...n.cdsOptions,
  ),
  shall(
    "2.3.2",
    "CDS: the P-field gives the epoch, the day's width and the resolution",
    ...n.cdsEpochs,
    n.reservedCds,
    ...n.cdsOptions,
    ...limits.widestDay,
  ),
);

const ccs: Row[] = dutyOf<TimeCode>(
  "calendar",
  shall(
    "2.4.1",
    "CCS: decimal segments, with leap seconds",
    n.values("E4", CLOCK),
    { cells: "E4" },
    limits.leapCcs,
    n.notDecimal,
  ),
  shall("2.4.1.1", "CCS with month and day of month", n.byMonth, ...limits.lastOfMonths),
  shall("2.4.1.2", "CCS with day of year", n.byDay, ...limits.lastOfDays),
  shall(
    "2.4.2",
    "CCS: the P-field gives the variation and the resolution",
    ...n.ccsVariations,
    n.reservedCcs,
    ...n.ccsResolutions,
  ),
);

const ascii: Row[] = dutyOf<TimeCode>(
  "ascii calendar",
  shall(
    "2.5.1",
    "ASCII codes follow the Gregorian calendar, with leap seconds",
    ...limits.leapAscii,
    ...limits.gregorian,
  ),
  shall(
    "2.5.1.1",
    "The subfields of ASCII code A",
    n.values("E8", `month day ${CLOCK}`),
    { cells: "E8 E9" },
    n.malformedA,
    ...n.fractions("E8"),
    ...n.terminator("E8"),
    ...limits.ofCodeA,
  ),
  shall(
    "2.5.1.2",
    "The subfields of ASCII code B",
    n.values("E10", `dayOfYear ${CLOCK}`),
    { cells: "E10 E11" },
    n.malformedB,
    ...n.fractions("E10"),
    ...n.terminator("E10"),
    ...limits.ofCodeB,
  ),
);

const subsets: Row[] = [
  untestable("2.5.1.3a", "A date or a time of day may stand alone", SUBSET),
  untestable("2.5.1.3b", "A date or a time of day alone has no T", SUBSET),
  untestable("2.5.1.3c", "Which separators a shortened ASCII code keeps", SUBSET),
  ...dutyOf<TimeCode>(
    "ascii",
    shall("2.5.1.3d", "No subfield of an ASCII code is cut short", ...n.partialSubfields),
  ),
  untestable("2.5.1.3e", "A shortened ASCII code has no gap at the T", SUBSET),
];

const implicit: Row[] = dutyOf<TimeCode>(
  "ascii calendar",
  shall(
    "2.5.2",
    "ASCII codes A and B are told apart without a P-field",
    n.values("E8", "dayOfYear"),
    n.values("E10", "month"),
  ),
);

const ranges: Row = shall(
  "A",
  "The range of each segment, with leap seconds and leap years",
  { cells: "E3 E5 E9 E11" },
  ...limits.leapCds,
  limits.leapCcs,
  ...limits.leapAscii,
  ...limits.gregorian,
  ...limits.ofCds,
  ...limits.ofCcs,
  ...limits.ofCodeA,
  ...limits.ofCodeB,
);

const sample = n.values("E13", "coarse fine");

const timePacket: Row[] = dutyOf<TimeCode>(
  "timePacket",
  shall("C.2", "Spacecraft elapsed time is a CUC of 1 to 7 octets", sample, ...n.octetCounts("E13")),
  shall(
    "C.2a",
    "The P-field of spacecraft elapsed time",
    n.otherCode,
    n.values("E13", "epoch"),
    ...n.octetCounts("E13"),
  ),
  shall("C.2b", "Spacecraft time is a P-field, coarse time and fine time", sample, ...n.octetCounts("E13")),
  untestable("C.2c", "Spacecraft time counts TAI seconds", "It binds the spacecraft's clock"),
  shall("C.2d", "Spacecraft time has an arbitrary epoch", n.values("E13", "epoch")),
  shall(
    "C.3",
    "The header, the rate and the time of a time packet",
    n.values("E13", "rate"),
    { cells: "E13 E14" },
    ...n.packetFormat,
    ...asEvidence(sample),
  ),
  shall("C.4b", "The time sample is taken from the time packet", sample, ...n.octetCounts("E13")),
);

const all: readonly Row[] = [
  ...general,
  ...cuc,
  ...cds,
  ...ccs,
  ...ascii,
  ...subsets,
  ...implicit,
  ranges,
  ...inText("Annex", ...timePacket),
];

export function requirements(profile: Profile): readonly Row[] {
  return profile.with.includes("validation") ? all : all.map(withoutValidation);
}
