import type { CltuReceiver } from "../../../../../machines/telecommand/cltu-receiver/variables.js";
import type { Requirement } from "../../../contract/requirements.js";
import { asEvidence, dutyOf, prescribed, shall, untestable } from "../../../requirements.js";
import * as n from "./needs.js";

const codeblock: Requirement<CltuReceiver>[] = [
  shall("8.2.1a", "A codeblock has 64 bits", ...n.sevenOctets, ...n.several),
  shall("8.2.1b", "A codeblock is Information, then Error Control", ...n.sevenOctets),
  untestable("8.2.2a", "Every codeblock has an Information field", n.BINDS_SENDER),
  shall("8.2.2b", "Place of the Information field", ...n.sevenOctets),
  shall("8.2.2c", "The Information field holds the randomised data", ...n.derandomised),
  untestable("8.2.3.1a", "Every codeblock has an Error Control field", n.BINDS_SENDER),
  shall("8.2.3.1b", "Place of the Error Control field", ...n.parityBits, ...asEvidence(n.filler)),
  shall("8.2.3.1c", "Error Control is seven Parity bits and a Filler bit", n.filler, ...n.parityBits),
  untestable("8.2.3.2a", "Every codeblock has Parity bits", n.BINDS_SENDER),
  shall("8.2.3.2b", "Place of the Parity bits", ...n.parityBits),
  shall("8.2.3.2c", "The Parity bits are complemented", ...n.goodParity, ...asEvidence(...n.twoErrors)),
  untestable("8.2.3.3a", "Every codeblock has a Filler bit", n.BINDS_SENDER),
  shall("8.2.3.3b", "The Filler bit is the last, and outside the code", n.filler),
];

const cltu: Requirement<CltuReceiver>[] = [
  shall("8.3.1a", "A CLTU is a Start Sequence, codeblocks and a Tail Sequence", n.startInData, ...n.tail),
  untestable("8.3.2a", "Every CLTU has a Start Sequence", n.BINDS_SENDER),
  shall("8.3.2b", "The Start Sequence counts only at the head of a CLTU", n.startInData),
  shall("8.3.2c", "The Start Sequence is EB90", n.nearStart, ...n.exactStart),
  ...dutyOf<CltuReceiver>(
    "bitOffset",
    shall(
      "8.3.2d",
      "The search accepts a Start Sequence with one wrong bit",
      ...n.oneErrorInStart,
      ...n.everyOffset,
    ),
  ),
  untestable("8.3.3a", "Every CLTU has Encoded Data", n.BINDS_SENDER),
  shall("8.3.3b", "The first codeblock follows the Start Sequence at once", n.startInData),
  shall("8.3.3c", "The Encoded Data is whole codeblocks", ...n.sevenOctets, ...n.several),
  untestable("8.3.3d", "A CLTU has at least one codeblock", n.BINDS_SENDER),
  untestable("8.3.4a", "Every CLTU has a Tail Sequence", n.BINDS_SENDER),
  shall("8.3.4b", "The eight octets of the Tail Sequence end a CLTU", ...n.tail),
  shall("8.3.4c", "The Tail Sequence begins with seven octets of C5", ...n.tail),
  shall("8.3.4d", "The Tail Sequence ends with 79", ...n.tail),
];

const procedures: Requirement<CltuReceiver>[] = [
  shall("8.4.2a", "The data of a CLTU is derandomised", ...n.derandomised),
  shall("8.4.3a", "The polynomial of the random sequence", ...n.derandomised, ...n.wholeSequence),
  shall("8.4.3b", "The logic of the bit transition generator", ...n.derandomised, ...n.wholeSequence),
  prescribed("8.4.4", "The random sequence begins anew with each CLTU", ...n.derandomised, ...n.preset),
  prescribed("8.5", "The BCH code of a codeblock", ...n.goodParity, ...asEvidence(...n.twoErrors)),
  ...dutyOf<CltuReceiver>(
    "bitOffset stream activation",
    prescribed(
      "8.7",
      "The channel's states, and finding the Start Sequence at any bit offset",
      n.everyCell,
      n.inactive,
      ...n.everyOffset,
    ),
  ),
  shall(
    "8.8.2a",
    "One error in a codeblock is corrected, and two are detected",
    ...n.correction,
    ...n.twoErrors,
  ),
];

export const ecssRequirements: readonly Requirement<CltuReceiver>[] = [...codeblock, ...cltu, ...procedures];
