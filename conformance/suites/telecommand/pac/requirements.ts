import type { Pac } from "../../../../machines/telecommand/pac/variables.js";
import type { Requirement } from "../../contract/requirements.js";
import { dutyOf, shall, untestable } from "../../requirements.js";
import * as n from "./needs.js";

const BINDS_SENDER = "It binds whoever builds the segment; what the PAC must check has rows of its own";
const WHOLE_OCTETS = "An adapter is given whole octets";

const segment: Requirement<Pac>[] = [
  untestable("5.2.1b", "A segment is whole octets", WHOLE_OCTETS),
  shall("5.2.1c", "A segment is a header and then data", n.dataField),
  untestable("5.2.2.1a", "Every segment has a header", BINDS_SENDER),
  shall("5.2.2.1b", "The header is the first octet", n.dataField, n.deliveredMap),
  shall("5.2.2.1c", "Order and widths of the header's fields", n.wholeMapIdentifier, ...n.sequenceFlags),
  untestable("5.2.2.2a", "The header has Sequence Flags", BINDS_SENDER),
  shall("5.2.2.2b", "Place of the Sequence Flags", ...n.sequenceFlags),
  shall("5.2.2.2c", "The codes for first, continuing, last and unsegmented", ...n.sequenceFlags),
  untestable("5.2.2.3a", "The header has a MAP Identifier", BINDS_SENDER),
  shall("5.2.2.3b", "Place of the MAP Identifier", n.wholeMapIdentifier),
  shall("5.2.2.3c", "The MAP Identifier says which MAP a segment is of", n.deliveredMap, n.secondMap),
  untestable("5.2.3a", "Only a control segment has no data field", BINDS_SENDER),
  shall("5.2.3b", "The data begins at the second octet", n.dataField),
  untestable("5.2.3d", "The data field is whole octets", WHOLE_OCTETS),
];

const reassembly: Requirement<Pac>[] = [
  shall("5.5.3a", "Each MAP reassembles on its own", ...n.ownUnit),
  shall("5.5.3b", "The data of the segments is joined into the original unit", ...n.wholeUnit),
  shall(
    "5.5.3c",
    "Reassembly goes by the flags and the segments' lengths",
    ...n.byLength,
    ...n.sequenceFlags,
  ),
  shall("5.5.4.2a", "Each pair of MAPs has its own PAC", ...n.ownPac),
  shall("5.5.4.2b", "A pair is a data MAP and a control MAP", n.takenAsControl, {
    cells: "IDLE/E1",
    dependsOn: [],
  }),
  shall("5.5.4.2c", "MAPs 0 to 31 are data MAPs", n.takenAsData),
  shall("5.5.4.2d", "The control MAP is the data MAP plus 32", n.resetOfItsPair),
  shall("5.5.4.2e", "User data is taken only from the data MAP", {
    cells: "IDLE/E8",
    trigger: n.HAS_DATA,
    shows: /^unexpected deliver/,
  }),
  shall("5.5.4.2f", "Control segments are taken from the control MAP", n.takenAsControl),
  shall(
    "5.5.4.3a",
    "The Sequence Flags begin, continue and end a unit",
    { cells: n.IN_ORDER },
    { cells: n.IN_ORDER, shows: n.WRONG_COURSE },
  ),
];

const lockout: Requirement<Pac>[] = [
  shall(
    "5.5.4.4a",
    "Segments out of order, or a malformed control segment, cause lockout",
    { cells: `${n.OUT_OF_ORDER} ${n.BAD_CONTROL}` },
    { cells: `${n.OUT_OF_ORDER} ${n.BAD_CONTROL}`, shows: n.WRONG_COURSE },
    { cells: n.BAD_CONTROL, trigger: n.HAS_DATA },
    { cells: n.BAD_CONTROL, trigger: n.WRONG_FLAGS },
  ),
  shall("5.5.4.4b", "Nothing is reassembled or delivered in lockout", {
    cells: n.DATA_IN_LOCKOUT,
    shows: /unexpected deliver|^later field deliver data/,
  }),
  shall(
    "5.5.4.4c",
    "Only a valid control segment ends lockout",
    { cells: `${n.DATA_IN_LOCKOUT} LOCKOUT/E8` },
    { cells: `${n.DATA_IN_LOCKOUT} LOCKOUT/E8`, shows: /^state |^field status lockout/ },
    { cells: "LOCKOUT/E8", trigger: n.HAS_DATA },
    { cells: "LOCKOUT/E8", trigger: n.WRONG_FLAGS },
  ),
  ...dutyOf<Pac>(
    "status",
    shall("5.5.4.5a", "The reassembly flag shows that a unit is under way", ...n.reassemblyFlag),
    shall("5.5.4.5b", "The lockout flag shows lockout", ...n.lockoutFlag),
    shall(
      "5.5.4.5c",
      "A status report gives the data MAP and both flags",
      { output: "status" },
      { output: "status", fields: "map" },
    ),
  ),
];

const control: Requirement<Pac>[] = [
  shall("5.5.4.6a", "A control segment is one octet", { cells: "E8", trigger: n.HAS_DATA }),
  shall("5.5.4.6b", "A control segment has Sequence Flags 11", { cells: "E8", trigger: n.WRONG_FLAGS }),
  shall("5.5.4.6c", "A control segment names a control MAP", n.takenAsControl),
  shall(
    "5.5.4.6d",
    "A valid control segment is a MAP reset",
    { cells: "IDLE/E7" },
    { cells: "E7", shows: /(ignores|takes) the input/ },
  ),
  shall(
    "5.5.4.7a",
    "A MAP reset drops a partial unit, and clears its flag",
    { cells: "REASSEMBLING/E7" },
    { cells: "REASSEMBLING/E7", shows: /^state |^field status reassembly/ },
    n.unitDropped,
  ),
  shall(
    "5.5.4.7b",
    "A MAP reset ends lockout",
    { cells: "LOCKOUT/E7" },
    { cells: "LOCKOUT/E7", shows: /^state |^field status lockout/ },
  ),
];

export const requirements: readonly Requirement<Pac>[] = [...segment, ...reassembly, ...lockout, ...control];
