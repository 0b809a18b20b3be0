import type { Farm1 } from "../../../../../machines/telecommand/farm1/variables.js";
import type { Requirement } from "../../../contract/requirements.js";
import { dutyOf, onlyWith, prescribed, shall, unlessProfile, untestable } from "../../../requirements.js";
import { unlessUslp } from "../../frames.js";
import * as n from "./needs.js";

const frame: Requirement<Farm1>[] = dutyOf<Farm1>(
  "frameDecoding",
  ...dutyOf<Farm1>("fecf", shall("6.2.1a", "A frame is a header, data and an FECF", n.deliveredData)),
  untestable("6.2.1b", "A frame is whole octets", n.BINDS_SENDER),
  untestable("6.2.2.1a", "Every frame has a header", n.BINDS_SENDER),
  shall(
    "6.2.2.1b",
    "Order and widths of the header's fields",
    n.highScid,
    n.highVcid,
    n.longFrame,
    n.highNumber,
  ),
  untestable("6.2.2.2a", "The header has a version number", n.BINDS_SENDER),
  untestable("6.2.2.2b", "Place of the version number", n.BINDS_SENDER),
  untestable("6.2.2.2c", "The version number is 00", n.BINDS_SENDER),
  untestable("6.2.2.3a", "The header has a Bypass Flag", n.BINDS_SENDER),
  shall("6.2.2.3b", "Place of the Bypass Flag", ...n.bypassFlag),
  shall("6.2.2.3c", "The Bypass Flag tells type-A from type-B", ...n.bypassFlag),
  shall(
    "6.2.2.3d",
    "The Bypass Flag is read with the Control Command Flag",
    ...n.bypassFlag,
    ...n.controlFlag,
  ),
  untestable("6.2.2.4a", "The header has a Control Command Flag", n.BINDS_SENDER),
  shall("6.2.2.4b", "Place of the Control Command Flag", ...n.controlFlag),
  shall("6.2.2.4c", "The Control Command Flag tells data from commands", ...n.controlFlag),
  shall(
    "6.2.2.4d",
    "The Control Command Flag is read with the Bypass Flag",
    ...n.bypassFlag,
    ...n.controlFlag,
  ),
  untestable("6.2.2.5a", "The header's spare bits are zero", n.BINDS_SENDER),
  untestable("6.2.2.6a", "The header has an SCID", n.BINDS_SENDER),
  shall("6.2.2.6b", "Place of the SCID", n.highScid),
  untestable("6.2.2.6c", "The SCID names the spacecraft", n.BINDS_SENDER),
  untestable("6.2.2.7a", "The header has a VCID", n.BINDS_SENDER),
  shall("6.2.2.7b", "Place of the VCID", n.highVcid),
  untestable("6.2.2.7c", "SCID and VCID name the virtual channel", n.BINDS_SENDER),
  untestable("6.2.2.8a", "The header has a Frame Length", n.BINDS_SENDER),
  shall("6.2.2.8b", "Place of the Frame Length", n.longFrame),
  shall("6.2.2.8c", "The Frame Length is the count of octets less one", n.longFrame),
  untestable("6.2.2.9a", "The header has a Frame Sequence Number", n.BINDS_SENDER),
  shall("6.2.2.9b", "Place of the Frame Sequence Number", n.highNumber),
  untestable("6.2.2.9c", "A type-A frame is numbered N(S)", n.BINDS_SENDER),
  untestable("6.2.3a", "Every frame has a data field", n.BINDS_SENDER),
  shall("6.2.3b", "The data field follows the header", n.deliveredData),
  untestable("6.2.3c", "The data field is whole octets", n.BINDS_SENDER),
  shall("6.2.3d", "A type-D frame holds one FDU", n.deliveredData),
  shall("6.2.3e", "A type-C frame holds a control command", ...n.controlFlag),
  untestable("6.2.4.1a", "Every frame has an FECF", n.BINDS_SENDER),
  ...dutyOf<Farm1>(
    "fecf",
    shall("6.2.4.1b", "The FECF follows the data field", n.deliveredData),
    shall("6.2.4.1c", "The FECF has 16 bits", n.deliveredData),
  ),
);

const errorControl: Requirement<Farm1>[] = dutyOf<Farm1>(
  "validation fecf fecfCheck",
  shall("6.2.4.1d", "The FECF is decoded as prescribed", n.wrongFecf),
  shall("6.2.4.3a", "How an error is detected", n.wrongFecf),
  shall("6.2.4.3b", "The FECF detects errors, and corrects none", n.wrongFecf),
);

const clcw: Requirement<Farm1>[] = dutyOf<Farm1>(
  "clcwAssembly",
  shall("6.3.1a", "A CLCW has 32 bits", { output: "clcw" }),
  shall("6.3.1b", "Order and widths of the CLCW's fields", n.wholeClcw),
  untestable(
    "6.3.1c",
    "A CLCW travels in the Operational Control Field",
    "Telemetry frames are built beyond the adapter",
  ),
  shall("6.3.2a", "The Control Word Type is 0", n.inClcw("controlWordType")),
  shall("6.3.3a", "The CLCW Version Number is 00", n.inClcw("version")),
  untestable(
    "6.3.4b",
    "The Status Field is zero unless the mission uses it",
    "Its use is the mission's choice",
  ),
  shall("6.3.5a", "COP in Effect is 01", n.inClcw("cop")),
  shall("6.3.6a", "A CLCW names its virtual channel", n.inClcw("vcid")),
  shall("6.3.7a", "The first spare bits are zero", n.inClcw("spare14")),
  untestable("6.3.8a", "Meaning of No RF Available", n.OF_THE_RADIO),
  untestable("6.3.8b", "No RF Available on an inactive channel", n.OF_THE_RADIO),
  untestable("6.3.9a", "Meaning of No Bit Lock", n.OF_THE_RADIO),
  untestable("6.3.9b", "No Bit Lock on an inactive channel", n.OF_THE_RADIO),
  shall("6.3.10a", "The Lockout Flag shows Lockout", n.lockoutSet, n.lockoutClear),
  shall("6.3.11a", "The Wait Flag shows Wait", n.waitSet, n.waitClear),
  shall("6.3.12a", "The Retransmit Flag asks for frames again", n.retransmitSet, n.retransmitClear),
  shall("6.3.13a", "The FARM-B Counter counts type-B frames", ...n.farmB),
  shall("6.3.14a", "The last spare bit is zero", n.inClcw("spare23")),
  shall("6.3.15a", "The Report Value is N(R)", ...n.reportValue),
);

const validation: Requirement<Farm1>[] = dutyOf<Farm1>(
  "validation",
  ...dutyOf<Farm1>("lengthCheck", shall("6.6.2a", "A frame below the least length is discarded", n.tooShort)),
  ...dutyOf<Farm1>(
    "fill lengthCheck",
    shall("6.6.2b", "A frame cut short is discarded, and fill is removed", n.cutShort, n.withFill),
  ),
  ...dutyOf<Farm1>(
    "fecf fecfCheck",
    shall("6.7a", "The FECF of every frame is checked", n.wrongFecf),
    shall("6.7b", "A frame with a wrong FECF is discarded", n.wrongFecf),
  ),
  ...dutyOf<Farm1>(
    "addressCheck versionCheck typeCheck scidCheck vcidCheck",
    shall("6.8.2a", "Version, type, SCID and VCID are checked", ...n.headerChecks),
    shall("6.8.2b", "A frame that fails a check of its header is discarded", ...n.headerChecks),
  ),
);

const machine: Requirement<Farm1>[] = [
  prescribed("7.2.3.8.1", "The sliding window decides the fate of each N(S)", { cells: "E3 E4 E5" }),
  untestable("7.2.3.8.2a", "W is even, from 2 to 254", n.MISSION),
  untestable("7.2.3.8.2b", "PW and NW are each half of W", n.MISSION),
  untestable("7.2.3.8.2c", "The window is fixed for the mission", n.MISSION),
  untestable("7.2.3.8.2d", "The window is fixed for each mission phase", n.MISSION),
  ...dutyOf<Farm1>(
    "buffer",
    shall("7.5.2a", "FARM-1 knows whether a buffer is free", { cells: "S1/E2", shows: /unexpected deliver/ }),
    shall("7.5.2b", "FARM-1 is told when a buffer is released", { cells: "E10" }),
  ),
  shall("7.5.3.2a", "The expected AD frame is delivered if a buffer is free", {
    cells: "S1/E1",
    shows: /deliver/,
  }),
  ...dutyOf<Farm1>(
    "buffer",
    shall("7.5.3.2b", "The expected AD frame is discarded if no buffer is free", {
      cells: "E2",
      shows: /deliver/,
    }),
  ),
  ...onlyWith<Farm1>(
    "singleBuffer",
    shall("7.5.4.2a", "A BD frame goes into the one buffer if that is free", n.bdIntoFreeBuffer),
    shall(
      "7.5.4.2b",
      "A BD frame replaces the FDU in a full buffer, and says so",
      n.bdIntoFullBuffer,
      n.aborted,
    ),
  ),
  shall("7.5.5a", "Each accepted FDU is indicated", { action: "Accept frame" }),
  shall("7.5.5b", "The indication carries the FDU", n.deliveredData),
  untestable("7.7.2a", "A valid frame is indicated to FARM-1", n.INSIDE),
  untestable("7.7.2b", "What the indication of a valid frame carries", n.INSIDE),
  ...dutyOf<Farm1>(
    "commandCheck",
    shall("7.8.2a", "A BC frame holds one control command", n.longUnlock, n.longSetVr),
    shall("7.8.2b", "The only commands are Unlock and Set V(R)", n.unknownCommand),
    shall("7.8.3a", "Unlock is one octet of zeros", n.longUnlock),
    shall("7.8.4a", "Set V(R) has three octets", n.longSetVr),
    shall("7.8.4b", "Set V(R) begins with 82", n.wrongFirstOctet),
    shall("7.8.4c", "The second octet of Set V(R) is zero", n.wrongSecondOctet),
  ),
  shall("7.8.4d", "The third octet of Set V(R) is the new V(R)", { action: "V(R) := V*(R)" }),
  untestable(
    "7.9.1.2a",
    "A cell's actions come before its change of state",
    "Only the result of a whole cell shows from outside",
  ),
  untestable(
    "7.9.1.2b",
    "An event is finished before the next begins",
    "An adapter is given one event at a time",
  ),
  prescribed("7.9.3.1", "FARM-1 follows table 7-9", { cells: "S1 S2 S3" }),
  shall("7.9.3.2a", "Sequence numbers are counted modulo 256", n.vrWraps, n.atTheWrap),
  shall("7.9.3.2b", "Sequence numbers are compared within their valid ranges", n.atTheWrap, n.past127),
  prescribed("7.9.3.4", "An AD frame is accepted only into a free buffer", {
    cells: "E2",
    shows: /unexpected deliver/,
  }),
  prescribed("7.9.3.5", "A valid BD frame is always accepted", { cells: "E6", shows: /missing deliver/ }),
  prescribed("7.9.3.6", "Unlock and Set V(R) are executed, the latter not in Lockout", { cells: "E7 E8" }),
];

export const ecssRequirements: readonly Requirement<Farm1>[] = [
  ...unlessProfile(unlessUslp, ...frame, ...errorControl),
  ...clcw,
  ...unlessProfile(unlessUslp, ...validation),
  ...machine,
];
