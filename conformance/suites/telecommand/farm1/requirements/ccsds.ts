import type { Farm1 } from "../../../../../machines/telecommand/farm1/variables.js";
import type { Profile } from "../../../../profile/profile.js";
import type { Requirement } from "../../../contract/requirements.js";
import { dutyOf, inText, onlyWith, shall, unlessProfile, untestable } from "../../../requirements.js";
import { frameOptionsOf, unlessUslp } from "../../frames.js";
import { hasCheck } from "../damage.js";
import * as n from "./needs.js";

const machine = (profile: Profile): Requirement<Farm1>[] => [
  shall(
    "2",
    "Type-A frames are taken in order, and type-B frames always",
    { cells: "E3 E4 E5", shows: /unexpected deliver/ },
    { cells: "E6", shows: /missing deliver/ },
  ),
  shall("2.1.1.1", "AD data is not lost, repeated or reordered", {
    cells: "E1 E2 E3 E4 E5",
    shows: /deliver/,
  }),
  shall("2.1.1.2", "BD data is delivered at once, in any state", { cells: "E6", shows: /deliver/ }),
  untestable(
    "2.1.2",
    "An event is classified, acted on, and then changes the state",
    "Only the result of a whole cell shows from outside",
  ),
  shall(
    "2.1.2.2",
    "FARM-1 follows its table",
    { cells: "S1 S2 S3" },
    ...(hasCheck(profile, "commandCheck") ? [n.unknownCommand, n.longUnlock, n.longSetVr] : []),
  ),
  untestable("2.2.2", "Each virtual channel has its own variables", n.ONE_CHANNEL),
  shall("2.2.2.1", "When Open, Wait and Lockout begin and end", {
    cells: "E2 E5 E7 E8 E10",
    shows: /^state|change the state|goes to/,
  }),
  shall(
    "2.2.2.2",
    "Lockout_Flag shows Lockout",
    { action: "Lockout_Flag := 1" },
    { action: "Lockout_Flag := 0" },
  ),
  shall("2.2.2.3", "Wait_Flag shows Wait", { action: "Wait_Flag := 1" }, { action: "Wait_Flag := 0" }),
  shall(
    "2.2.2.4",
    "When Retransmit_Flag is set and cleared",
    { action: "Retransmit_Flag := 1" },
    { action: "Retransmit_Flag := 0" },
  ),
  shall("2.2.2.5", "FARM-B_Counter counts valid type-B frames", ...n.farmB),
  shall(
    "2.2.2.6",
    "V(R) is the number of the frame that is expected",
    { action: "V(R) := V(R) + 1" },
    ...n.reportValue,
  ),
  untestable("2.2.2.8", "W is even, from 2 to 254, and fixed", n.MISSION),
  shall("2.2.2.9", "The sliding window decides the fate of each N(S)", { cells: "E3 E4 E5" }),
  ...onlyWith<Farm1>(
    "singleBuffer",
    shall("2.2.2.10", "With one buffer, BD data replaces what is in it", n.bdIntoFullBuffer, n.aborted),
  ),
  shall("2.3.2", "Accepted data is delivered and indicated", { action: "Accept frame" }, n.deliveredData),
  untestable("2.4.2.1", "A valid frame is indicated to FARM-1", n.INSIDE),
  shall(
    "2.5.2",
    "Control commands, and arithmetic modulo 256",
    { cells: "E7 E8" },
    { action: "V(R) := V*(R)" },
    n.vrWraps,
    n.atTheWrap,
    n.past127,
  ),
];

const frame: Requirement<Farm1>[] = dutyOf<Farm1>(
  "frameDecoding",
  shall("1.6.3", "The most significant bit comes first", n.highScid, n.highNumber),
  shall("4.1.1", "A frame is a header, data and any FECF", n.deliveredData),
  shall(
    "4.1.2.1",
    "Order and widths of the header's fields",
    n.highScid,
    n.highVcid,
    n.longFrame,
    n.highNumber,
  ),
  untestable("4.1.2.2.1", "Place of the version number", n.BINDS_SENDER),
  untestable("4.1.2.2.2", "The version number is 00", n.BINDS_SENDER),
  shall("4.1.2.3.1.1", "Place of the Bypass Flag", ...n.bypassFlag),
  shall("4.1.2.3.1.2a", "A Bypass Flag of 0 asks for the acceptance checks", n.typeA),
  shall("4.1.2.3.1.2b", "A Bypass Flag of 1 skips the acceptance checks", n.typeB),
  shall("4.1.2.3.2.1", "Place of the Control Command Flag", ...n.controlFlag),
  shall("4.1.2.3.2.2a", "A Control Command Flag of 0 means data", n.typeD),
  shall("4.1.2.3.2.2b", "A Control Command Flag of 1 means a command", n.typeC),
  shall("4.1.2.3.3", "The two flags give AD, BD or BC", ...n.bypassFlag, ...n.controlFlag),
  untestable("4.1.2.4.1", "Place of the header's spare bits", n.BINDS_SENDER),
  untestable("4.1.2.4.2", "The header's spare bits are zero", n.BINDS_SENDER),
  shall("4.1.2.5.1", "Place of the SCID", n.highScid),
  untestable("4.1.2.5.2", "The SCID names the spacecraft", n.BINDS_SENDER),
  shall("4.1.2.6.1", "Place of the VCID", n.highVcid),
  untestable("4.1.2.6.2", "The VCID names the virtual channel", n.BINDS_SENDER),
  shall("4.1.2.7.1", "Place of the Frame Length", n.longFrame),
  shall("4.1.2.7.2", "The Frame Length is the count of octets less one", n.longFrame),
  shall("4.1.2.7.3", "The Frame Length counts the header, the data and any FECF", n.deliveredData),
  shall("4.1.2.8", "Place of N(S)", n.highNumber),
  shall("4.1.3.1.1", "The data field follows the header", n.deliveredData),
  untestable("4.1.3.1.2", "The longest data field", n.BINDS_SENDER),
  shall("4.1.3.1.3", "A frame holds one FDU or a control command", n.deliveredData, ...n.controlFlag),
  untestable("4.1.3.2.2.1.3", "No Segment Header comes before a control command", n.BINDS_SENDER),
);

const commands: Requirement<Farm1>[] = dutyOf<Farm1>(
  "commandCheck",
  shall("4.1.3.3.2", "Unlock is one octet of zeros", n.longUnlock),
  shall(
    "4.1.3.3.3",
    "Set V(R) is 82, 00 and the new V(R)",
    n.longSetVr,
    n.wrongFirstOctet,
    n.wrongSecondOctet,
  ),
);

const errorControl: Requirement<Farm1>[] = [
  untestable("4.1.4.1.1", "Management decides whether there is an FECF", n.MISSION),
  ...dutyOf<Farm1>(
    "frameDecoding fecf",
    shall("4.1.4.1.2", "The FECF is two octets, after the data", n.deliveredData),
  ),
  untestable("4.1.4.1.3", "A channel has an FECF in every frame or in none", n.BINDS_SENDER),
];

const clcw: Requirement<Farm1>[] = dutyOf<Farm1>(
  "clcwAssembly",
  shall("4.2.1.1.1", "The FARM reports by CLCW", { output: "clcw" }),
  shall("4.2.1.1.2", "Order and widths of the CLCW's fields", n.wholeClcw),
  shall("4.2.1.2.1", "Place of the Control Word Type", n.inClcw("controlWordType")),
  shall("4.2.1.2.2", "The Control Word Type is 0", n.inClcw("controlWordType")),
  shall("4.2.1.3.1", "Place of the CLCW Version Number", n.inClcw("version")),
  shall("4.2.1.3.2", "The CLCW Version Number is 00", n.inClcw("version")),
  untestable("4.2.1.4", "Place of the Status Field", "Its use is the mission's choice"),
  shall("4.2.1.5.1", "Place of COP in Effect", n.inClcw("cop")),
  shall("4.2.1.5.2", "COP in Effect is 01", n.inClcw("cop")),
  shall("4.2.1.6", "A CLCW names its virtual channel", n.inClcw("vcid")),
  shall("4.2.1.7.1", "Place of the first spare bits", n.inClcw("spare14")),
  shall("4.2.1.7.2", "The first spare bits are zero", n.inClcw("spare14")),
  shall("4.2.1.8.1", "Place of the flags", n.lockoutSet, n.waitSet, n.retransmitSet, n.lockoutClear),
  untestable("4.2.1.8.2.1", "Place of No RF Available", n.OF_THE_RADIO),
  untestable("4.2.1.8.2.2", "Meaning of No RF Available", n.OF_THE_RADIO),
  untestable("4.2.1.8.2.3", "No RF Available of 0", n.OF_THE_RADIO),
  untestable("4.2.1.8.2.4", "No RF Available of 1", n.OF_THE_RADIO),
  untestable("4.2.1.8.2.5", "No RF Available is common to all channels", n.OF_THE_RADIO),
  untestable("4.2.1.8.3.1", "Place of No Bit Lock", n.OF_THE_RADIO),
  untestable("4.2.1.8.3.2a", "No Bit Lock of 0", n.OF_THE_RADIO),
  untestable("4.2.1.8.3.2b", "No Bit Lock of 1", n.OF_THE_RADIO),
  untestable("4.2.1.8.3.3", "No Bit Lock is common to all channels", n.OF_THE_RADIO),
  untestable("4.2.1.8.3.4", "No Bit Lock is 0 if it is not used", n.OF_THE_RADIO),
  shall("4.2.1.8.4.1", "Place of the Lockout Flag", n.lockoutSet, n.lockoutClear),
  shall("4.2.1.8.4.2", "The Lockout Flag shows Lockout", n.lockoutSet, n.lockoutClear),
  shall("4.2.1.8.4.3", "The Lockout Flag is 1 in Lockout", n.lockoutSet, { action: "Lockout_Flag := 1" }),
  shall("4.2.1.8.4.4", "The Lockout Flag is 0 otherwise", n.lockoutClear),
  untestable("4.2.1.8.4.5", "Each channel has its own Lockout Flag", n.ONE_CHANNEL),
  shall("4.2.1.8.5.1", "Place of the Wait Flag", n.waitSet, n.waitClear),
  shall("4.2.1.8.5.2", "The Wait Flag shows that there is no room", n.waitSet, n.waitClear),
  shall("4.2.1.8.5.3", "The Wait Flag is 1 while type-A frames are refused", n.waitSet, {
    action: "Wait_Flag := 1",
  }),
  shall("4.2.1.8.5.4", "The Wait Flag is 0 otherwise", n.waitClear),
  untestable("4.2.1.8.5.5", "Each channel has its own Wait Flag", n.ONE_CHANNEL),
  shall("4.2.1.8.6.1", "Place of the Retransmit Flag", n.retransmitSet, n.retransmitClear),
  shall("4.2.1.8.6.2", "The Retransmit Flag is 1 when frames must be sent again", n.retransmitSet, {
    action: "Retransmit_Flag := 1",
  }),
  shall("4.2.1.8.6.3", "The Retransmit Flag is 0 otherwise", n.retransmitClear),
  untestable("4.2.1.8.6.4", "Each channel has its own Retransmit Flag", n.ONE_CHANNEL),
  shall("4.2.1.9.1", "Place of the FARM-B Counter", n.inClcw("farmB")),
  untestable("4.2.1.9.2", "Each channel has its own FARM-B Counter", n.ONE_CHANNEL),
  shall("4.2.1.10.1", "Place of the last spare bit", n.inClcw("spare23")),
  shall("4.2.1.10.2", "The last spare bit is zero", n.inClcw("spare23")),
  shall("4.2.1.11.1", "Place of the Report Value", ...n.reportValue),
  untestable("4.2.1.11.2", "Each channel has its own Report Value", n.ONE_CHANNEL),
);

const reception: Requirement<Farm1>[] = [
  untestable("4.4.5.1", "Each virtual channel runs a FARM", n.ONE_CHANNEL),
  shall("4.4.5.2", "The FARM checks frames, obeys commands and reports", { cells: "S1 S2 S3" }),
  shall("4.4.5.3", "Type-A data is delivered only once it is accepted", {
    cells: "E2 E3 E4 E5 S3/E1",
    shows: /unexpected deliver/,
  }),
  shall("4.4.5.4", "Type-B data is delivered at once", { cells: "E6", shows: /missing deliver/ }),
];

function validation(profile: Profile): Requirement<Farm1>[] {
  const { fecf } = frameOptionsOf(profile);
  const checks = [n.wrongVersion, n.otherScid, ...(fecf ? [n.wrongFecf] : [])];
  const duties = `addressCheck versionCheck scidCheck${fecf ? " fecf fecfCheck" : ""}`;
  return dutyOf<Farm1>(
    "validation",
    ...dutyOf<Farm1>(
      "addressCheck vcidCheck",
      shall("4.4.6.3", "A frame of an unknown virtual channel is discarded", n.otherVcid),
    ),
    ...dutyOf<Farm1>("fill", shall("4.4.8.1.1", "Frames are recovered from the decoded octets", n.withFill)),
    untestable(
      "4.4.8.1.2",
      "Delimiting comes before validation",
      "Only their joint result shows from outside",
    ),
    ...dutyOf<Farm1>("fill", shall("4.4.8.1.3", "Delimiting removes the fill", n.withFill)),
    ...dutyOf<Farm1>(duties, shall("4.4.8.1.4", "Every frame is validated", ...checks)),
    untestable("4.4.8.2.3", "The octets come from the coding sublayer", n.INSIDE),
    untestable(
      "4.4.8.2.4",
      "Several frames in one series of octets are each validated",
      "An adapter is given one frame at a time",
    ),
    ...dutyOf<Farm1>(
      "lengthCheck",
      shall("4.4.8.2.5", "A frame cut short is discarded", n.cutShort, n.tooShort),
    ),
    ...dutyOf<Farm1>("fill", shall("4.4.8.2.6", "Octets beyond the Frame Length are fill", n.withFill)),
    ...dutyOf<Farm1>(
      duties,
      shall("4.4.8.3.1", "Type-A and type-B frames are validated alike", ...n.inBothTypes(checks)),
    ),
    ...dutyOf<Farm1>(
      `${duties} typeCheck lengthCheck`,
      shall("4.4.8.3.2", "A frame that fails a check is discarded", ...checks, n.reservedType, n.cutShort),
    ),
    ...dutyOf<Farm1>("versionCheck", shall("4.4.8.3.3a", "The version number is checked", n.wrongVersion)),
    ...dutyOf<Farm1>("addressCheck scidCheck", shall("4.4.8.3.3b", "The MCID is checked", n.otherScid)),
    ...dutyOf<Farm1>(
      "typeCheck",
      shall("4.4.8.3.3c", "Values that are not implemented are refused", n.reservedType),
    ),
    ...dutyOf<Farm1>("lengthCheck", shall("4.4.8.3.3d", "The Frame Length is checked", n.cutShort)),
    ...dutyOf<Farm1>("fecf fecfCheck", shall("4.4.8.3.3e", "The FECF is checked", n.wrongFecf)),
  );
}

export function ccsdsRequirements(profile: Profile): Requirement<Farm1>[] {
  const ofTcFrames = (rows: readonly Requirement<Farm1>[]): Requirement<Farm1>[] =>
    unlessProfile(unlessUslp, ...rows);
  const dataLink = [
    ...ofTcFrames(frame),
    ...commands,
    ...ofTcFrames(errorControl),
    ...clcw,
    ...reception,
    ...ofTcFrames(validation(profile)),
  ];
  return [...inText("ISO", ...machine(profile)), ...inText("232.0", ...dataLink)];
}
