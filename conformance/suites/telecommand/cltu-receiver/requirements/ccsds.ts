import type { CltuReceiver } from "../../../../../machines/telecommand/cltu-receiver/variables.js";
import type { Scalar } from "../../../../profile/parameters.js";
import { type Profile, pinned } from "../../../../profile/profile.js";
import type { Need, Requirement } from "../../../contract/requirements.js";
import { asEvidence, dutyOf, prescribed, shall, unlessProfile, untestable } from "../../../requirements.js";
import * as n from "./needs.js";

type Row = Requirement<CltuReceiver>;
type Needed = Need<CltuReceiver>;

const POLARITY = "The modulation may resolve it instead, so an inverted CLTU is not judged";
const NO_STATUS = "An adapter gives the data of each CLTU, and no status";

/** Rows about one of two choices that the standard leaves to the mission. */
function unlessPinned(name: string, value: Scalar, ...rows: readonly Row[]): Row[] {
  const reason = (profile: Profile): string | undefined =>
    pinned(profile, name) === value ? `the profile has ${name} only as ${value}` : undefined;
  return unlessProfile(reason, ...rows);
}

/** The needs of each value of a parameter that the profile has. */
function forEach(profile: Profile, name: string, needs: (value: boolean) => Needed[]): Needed[] {
  return [true, false].filter((value) => pinned(profile, name) !== !value).flatMap(needs);
}

const structures: Row[] = [
  untestable("3.1", "The sense of 1 and 0 is resolved", POLARITY),
  shall(
    "3.2.1",
    "A codeblock of 64 bits: data, complemented parity and a filler bit",
    ...n.sevenOctets,
    ...n.goodParity,
    n.filler,
    ...asEvidence(...n.twoErrors),
  ),
  shall(
    "3.2.2",
    "A CLTU is a Start Sequence, codeblocks and a Tail Sequence",
    n.startInData,
    ...n.tail,
    ...n.several,
  ),
  shall("3.2.2.1", "The pattern of the Start Sequence", n.nearStart, ...n.exactStart),
  shall("3.2.2.2", "The codeblocks carry the data", ...n.sevenOctets, ...n.several),
  shall("3.2.2.3", "The Tail Sequence stops the decoding", ...n.tail),
];

function procedures(profile: Profile): Row[] {
  return [
    shall(
      "3.3.1",
      "Data is derandomised only on a channel that is set up for it",
      ...forEach(profile, "randomised", (value) => (value ? n.derandomised : n.leftAsItIs)),
    ),
    ...unlessPinned(
      "randomised",
      false,
      shall("3.3.1.1", "The polynomial of the random sequence", ...n.derandomised, ...n.wholeSequence),
      shall("3.3.1.2", "The random sequence begins anew with each CLTU", ...n.derandomised, ...n.preset),
    ),
    shall("3.3.2", "The BCH code of a codeblock of 64 bits", ...n.goodParity, ...asEvidence(...n.twoErrors)),
    shall("3.3.3", "Fill is left in the data", n.fill),
    ...dutyOf<CltuReceiver>(
      "bitOffset stream activation",
      shall(
        "3.3.4",
        "The channel's states, and finding the Start Sequence at any bit offset",
        n.everyCell,
        n.inactive,
        n.withinAnOctet,
        ...n.everyOffset,
      ),
    ),
    shall(
      "3.3.5",
      "Errors in a codeblock are detected, or one is corrected",
      ...n.twoErrors,
      ...forEach(profile, "correction", (value) => (value ? n.correction : n.oneErrorDetected)),
    ),
  ];
}

function service(profile: Profile): Row[] {
  const rejections = [
    ...n.twoErrors,
    ...forEach(profile, "correction", (value) => (value ? [] : n.oneErrorDetected)),
  ];
  return [
    shall("B-1", "Nothing is delivered during the search", n.searching),
    shall("B-2.2(2)a", "The data of each accepted codeblock is delivered", ...n.sevenOctets, ...n.several),
    untestable("B-2.2(2)b", "The start and end of valid data are signalled", NO_STATUS),
    untestable("B-2.2(2)c", "The state of the physical channel is reported", NO_STATUS),
    untestable("B-2.2(3)a", "The sense of 1 and 0 can be resolved", POLARITY),
    ...dutyOf<CltuReceiver>(
      "bitOffset stream",
      shall(
        "B-2.2(3)b",
        "The Start Sequence aligns the codeblocks, at any bit offset",
        n.startInData,
        n.withinAnOctet,
        ...n.everyOffset,
        ...n.several,
      ),
    ),
    shall("B-2.2(3)c", "Each codeblock is checked for errors", ...rejections),
    ...unlessPinned(
      "correction",
      false,
      prescribed("B-2.2(3)d", "Decoding goes on after an error is corrected", ...n.correction),
    ),
    shall("B-2.2(3)e", "A rejected codeblock ends the data", ...rejections),
    ...dutyOf<CltuReceiver>(
      "activation",
      shall("B-2.2(3)f", "Loss of the signal ends the data", { cells: "S3/E2" }, ...asEvidence(n.inactive)),
    ),
    ...unlessPinned(
      "randomised",
      false,
      shall("B-2.2(3)g", "Randomised data is restored before delivery", ...n.derandomised),
    ),
    untestable("B-2.2(3)h", "The status of the service is reported", NO_STATUS),
    ...unlessPinned(
      "startErrors",
      0,
      prescribed(
        "B-4",
        "A Start Sequence with one wrong bit is accepted, if so chosen",
        ...n.oneErrorInStart,
      ),
    ),
  ];
}

export function ccsdsRequirements(profile: Profile): Row[] {
  return [...structures, ...procedures(profile), ...service(profile)];
}
