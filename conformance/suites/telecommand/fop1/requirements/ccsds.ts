import type { Fop1 } from "../../../../../machines/telecommand/fop1/variables.js";
import type { Requirement } from "../../../contract/requirements.js";
import { dutyOf, inText, onlyWith, shall, unlessProfile, untestable } from "../../../requirements.js";
import { unlessUslp } from "../../frames.js";
import * as a from "./actions.js";
import * as c from "./clcws.js";
import * as f from "./frames.js";
import { BINDS_FARM, BINDS_LOWER, MISSION, UNNAMED_CHANNEL, WHOLE_CELL } from "./reasons.js";
import * as s from "./signals.js";
import * as v from "./variables.js";

const UNREAD = "FOP-1 need not read this field";

const services: Requirement<Fop1>[] = [
  ...dutyOf<Fop1>(
    "frameNumbering",
    shall(
      "2",
      "Type-A frames go in order, and again from the first that is missing",
      f.adNumber,
      a.nextRetransmission,
      { action: "Initiate AD retransmission", shows: v.LEFT_OUT },
    ),
  ),
  shall(
    "2.1.1.1",
    "The AD service starts in four ways, repeats its commands, and keeps FDUs whole",
    {
      cells: "S6/E23 S6/E24 S6/E25 S6/E27 S4/E1 S5/E1",
      shows: /^(ignores the input|does not change the state|missing transmit)/,
    },
    { cells: "S5/E16 S5/E104", shows: /^missing transmit/ },
    { cells: "S5/E17 S5/E18", shows: /^missing alert/ },
    f.adFdu,
  ),
  shall(
    "2.1.1.2",
    "A BD frame goes at once, and only once",
    { cells: "E21", shows: /^missing transmit/ },
    { cells: "E21 E45", shows: /^unexpected transmit BD/ },
  ),
  untestable("2.1.2", "An event is classified, acted on, and then changes the state", WHOLE_CELL),
  ...dutyOf<Fop1>(
    "addressCheck",
    shall(
      "2.1.2.1",
      "FOP-1 follows its table, and checks a CLCW's COP and channel",
      ...v.table,
      c.otherCop,
      c.otherVcid,
    ),
  ),
];

const variables: Requirement<Fop1>[] = [
  untestable("2.2.1", "Each virtual channel has its own variables", "An adapter serves one virtual channel"),
  shall("2.2.1.1", "When each of the six states holds", v.state),
  ...dutyOf<Fop1>("frameNumbering", shall("2.2.1.5", "V(S) numbers the next new AD frame", ...v.vs)),
  shall("2.2.1.6", "The Wait_Queue holds one FDU until it is accepted", ...v.waitQueue),
  shall("2.2.1.7", "A flag on each frame says which to retransmit next", a.nextRetransmission, {
    action: "Initiate AD retransmission",
    shows: v.wrongIn("the Sent_Queue"),
  }),
  ...dutyOf<Fop1>(
    "lower initialOutFlags",
    shall("2.2.1.8", "The Out flags show which transmit requests are outstanding", ...v.outFlags),
  ),
  ...dutyOf<Fop1>(
    "confirm negativeConfirm AD.confirm AD.negativeConfirm",
    shall(
      "2.2.1.9",
      "A frame is kept until it is acknowledged or purged, and then confirmed",
      s.acknowledged,
      ...a.purgeSentQueue,
    ),
  ),
  shall("2.2.1.10", "NN(R) is the number of the oldest unacknowledged frame", ...v.nnr),
  shall("2.2.1.11", "When the timer is started and cancelled, and how long it runs", ...v.timer),
  shall("2.2.1.12", "Transmissions are counted, and limited", ...v.transmissionCount),
  shall("2.2.1.13", "Suspend_State records where to resume", ...v.suspendState),
  shall("2.2.1.14", "At most K frames are sent ahead of their acknowledgement", ...v.slidingWindow),
];

const signals: Requirement<Fop1>[] = [
  ...dutyOf<Fop1>(
    "accept reject confirm negativeConfirm directive.accept directive.reject directive.confirm directive.negativeConfirm invalid",
    shall(
      "2.3.1.1",
      "Directives and their responses, Alerts and Suspend",
      ...s.directiveAnswers,
      ...s.directiveConfirms,
      ...s.directiveTypes,
      s.directiveIds,
      ...s.exceptions,
      ...s.reasons,
      ...s.suspensions,
    ),
  ),
  ...dutyOf<Fop1>(
    "accept reject confirm negativeConfirm AD.accept AD.reject AD.confirm AD.negativeConfirm purgeReject",
    shall(
      "2.3.1.2",
      "An AD request is accepted or rejected, and later confirmed",
      ...s.adAnswers,
      ...s.adConfirms,
      s.adIds,
      s.severalIds,
    ),
  ),
  shall("2.3.1.3", "A BD request is accepted or rejected, and never queued", s.bdAnswers, s.bdIds, f.bdFdu, {
    cells: "E22",
    shows: /^takes the input for E21 /,
  }),
  untestable("2.4.1.1", "What transmit and Abort requests carry", UNNAMED_CHANNEL),
  untestable("2.4.1.2", "Every transmit request is accepted or rejected", BINDS_LOWER),
];

const actions: Requirement<Fop1>[] = dutyOf<Fop1>(
  "frameNumbering lower abort purgeReject",
  shall(
    "2.5.1",
    "The actions of the table, and arithmetic modulo 256",
    ...a.alert,
    s.purgedClcwCheck,
    ...a.purgeSentQueue,
    ...a.transmitAd,
    ...a.transmitBc,
    ...a.transmitBd,
    ...a.initiateAdRetransmission,
    ...a.initiateBcRetransmission,
    ...a.removeAcknowledged,
    ...a.lookForDirective,
    ...a.lookForFdu,
    ...a.initialise,
    ...s.suspensions,
    ...a.resume,
    ...v.vsWraps,
    ...v.atTheWrap,
    ...v.past127,
  ),
);

const frame: Requirement<Fop1>[] = dutyOf<Fop1>(
  "frameAssembly",
  shall("1.6.3", "The most significant bit comes first, and spare bits are zero", f.spare, f.octetOrder),
  shall("4.1.1", "A frame is a header, data and any FECF", f.layout),
  shall("4.1.2.1", "Order and widths of the header's fields", ...f.headerLayout),
  shall("4.1.2.2.1", "Place of the version number", f.version),
  shall("4.1.2.2.2", "The version number is 00", f.version),
  shall("4.1.2.3.1.1", "Place of the Bypass Flag", f.typeA, f.typeB),
  shall("4.1.2.3.1.2a", "A type-A frame has a Bypass Flag of 0", f.typeA),
  shall("4.1.2.3.1.2b", "A type-B frame has a Bypass Flag of 1", f.typeB),
  shall("4.1.2.3.2.1", "Place of the Control Command Flag", f.typeC, f.typeD),
  shall("4.1.2.3.2.2a", "A Control Command Flag of 0 means data", f.typeD),
  shall("4.1.2.3.2.2b", "A Control Command Flag of 1 means a command", f.typeC),
  shall("4.1.2.3.3", "The two flags give AD, BD or BC", ...f.eachType),
  shall("4.1.2.4.1", "Place of the header's spare bits", f.spare),
  shall("4.1.2.4.2", "The header's spare bits are zero", f.spare),
  shall("4.1.2.5.1", "Place of the SCID", f.highScid),
  shall("4.1.2.5.2", "The SCID names the spacecraft", f.scid),
  untestable("4.1.2.5.3", "The SCID is the same in every phase of the mission", MISSION),
  shall("4.1.2.6.1", "Place of the VCID", f.highVcid),
  shall("4.1.2.6.2", "The VCID names the virtual channel", f.vcid),
  shall("4.1.2.7.1", "Place of the Frame Length", f.longFrame),
  shall("4.1.2.7.2", "The Frame Length is the count of octets less one", f.length, f.longFrame),
  shall("4.1.2.7.3", "The Frame Length counts the header, the data and any FECF", f.length),
  ...dutyOf<Fop1>("frameNumbering", shall("4.1.2.8", "N(S) is in the header's last octet", f.highNumber)),
  shall("4.1.3.1.1", "The data field follows the header", f.dataAfterHeader),
  untestable(
    "4.1.3.1.2",
    "The longest data field",
    "It binds the layer above, which chooses the length of each FDU",
  ),
  shall("4.1.3.1.3", "A frame holds one FDU or a control command", f.adFdu, f.bdFdu, ...f.knownCommands),
  ...onlyWith<Fop1>(
    "segmentHeader",
    shall("4.1.3.2.2.1.3", "No Segment Header comes before a control command", ...f.noSegmentHeader),
  ),
);

const commands: Requirement<Fop1>[] = [
  shall("4.1.3.3.2", "Unlock is one octet of zeros", f.unlock),
  shall("4.1.3.3.3", "Set V(R) is 82, 00 and the new V(R)", f.setVr, ...f.thirdOctet),
];

const errorControl: Requirement<Fop1>[] = dutyOf<Fop1>(
  "frameAssembly",
  untestable("4.1.4.1.1", "Management decides whether there is an FECF", MISSION),
  ...dutyOf<Fop1>(
    "fecf",
    shall("4.1.4.1.2", "The FECF is two octets, after the data", ...f.fecf),
    shall("4.1.4.1.3", "A channel with an FECF has it in every frame", ...f.fecf),
    shall("4.1.4.2.1", "How the FECF is computed", f.crc),
  ),
);

const clcw: Requirement<Fop1>[] = dutyOf<Fop1>(
  "clcwDecoding",
  shall(
    "4.2.1.1.2",
    "Order and widths of the CLCW's fields",
    c.reportValue,
    ...c.unusedFields,
    c.lockoutClear,
    c.waitClear,
    c.retransmitClear,
  ),
  untestable("4.2.1.2.1", "Place of the Control Word Type", UNREAD),
  untestable("4.2.1.2.2", "The Control Word Type is 0", BINDS_FARM),
  untestable("4.2.1.3.1", "Place of the CLCW Version Number", UNREAD),
  untestable("4.2.1.3.2", "The CLCW Version Number is 00", BINDS_FARM),
  shall("4.2.1.5.1", "Place of COP in Effect", c.copPlace),
  untestable("4.2.1.5.2", "COP in Effect is 01", BINDS_FARM),
  ...dutyOf<Fop1>("addressCheck", shall("4.2.1.6", "Place of the CLCW's virtual channel", c.vcidPlace)),
  untestable("4.2.1.7.1", "Place of the CLCW's first spare bits", UNREAD),
  untestable("4.2.1.7.2", "The CLCW's first spare bits are zero", BINDS_FARM),
  shall(
    "4.2.1.8.1",
    "Place of the CLCW's flags",
    c.lockoutClear,
    c.lockoutSet,
    c.waitClear,
    c.waitSet,
    c.retransmitClear,
    c.retransmitSet,
  ),
  shall("4.2.1.8.4.1", "Place of the Lockout Flag", c.lockoutSet, c.lockoutClear),
  shall("4.2.1.8.4.2", "The Lockout Flag shows Lockout", c.lockoutSet, c.lockoutClear),
  shall("4.2.1.8.4.3", "A Lockout Flag of 1 means Lockout", c.lockoutSet),
  shall("4.2.1.8.4.4", "A Lockout Flag of 0 means no Lockout", c.lockoutClear),
  shall("4.2.1.8.5.1", "Place of the Wait Flag", c.waitSet, c.waitClear),
  shall("4.2.1.8.5.2", "The Wait Flag shows that there is no room", c.waitSet, c.waitClear),
  shall("4.2.1.8.5.3", "A Wait Flag of 1 means that type-A frames are refused", c.waitSet),
  shall("4.2.1.8.5.4", "A Wait Flag of 0 means that type-A frames are taken", c.waitClear),
  shall("4.2.1.8.6.1", "Place of the Retransmit Flag", c.retransmitSet, c.retransmitClear),
  shall("4.2.1.8.6.2", "A Retransmit Flag of 1 asks for frames again", c.retransmitSet),
  shall("4.2.1.8.6.3", "A Retransmit Flag of 0 asks for none", c.retransmitClear),
  untestable("4.2.1.10.1", "Place of the CLCW's last spare bit", UNREAD),
  untestable("4.2.1.10.2", "The CLCW's last spare bit is zero", BINDS_FARM),
  shall("4.2.1.11.1", "Place of the Report Value", c.reportValue),
);

const generation: Requirement<Fop1>[] = [
  untestable(
    "4.3.5.1",
    "The FOP comes before frame generation",
    "Only their joint result shows from outside",
  ),
  shall("4.3.5.2", "The FOP sends FDUs, and sends them again as CLCWs ask", {
    cells: "S1/E19 S1/E10 S6/E25 S6/E27",
    shows: /^missing transmit/,
  }),
  shall("4.3.5.3", "The FOP takes directives", { cells: "S6/E23 S1/E29", shows: /^ignores the input/ }),
];

const assembly: Requirement<Fop1>[] = dutyOf<Fop1>(
  "frameAssembly",
  shall("4.3.5.4", "Each FDU or control command is given a header", f.present()),
  ...dutyOf<Fop1>(
    "fecf",
    shall("4.3.8.2a", "Any FECF is computed and filled in", f.crc),
    shall("4.3.8.2b", "Any FECF goes on every frame", ...f.fecf),
  ),
);

export const ccsdsRequirements: readonly Requirement<Fop1>[] = [
  ...inText("ISO", ...services, ...variables, ...signals, ...actions),
  ...inText(
    "232.0",
    ...unlessProfile(unlessUslp, ...frame),
    ...commands,
    ...unlessProfile(unlessUslp, ...errorControl),
    ...clcw,
    ...generation,
    ...unlessProfile(unlessUslp, ...assembly),
  ),
];
