import type { Fop1 } from "../../../../../machines/telecommand/fop1/variables.js";
import type { Requirement } from "../../../contract/requirements.js";
import { dutyOf, prescribed, shall, unlessProfile, untestable } from "../../../requirements.js";
import { unlessUslp } from "../../frames.js";
import * as a from "./actions.js";
import * as c from "./clcws.js";
import * as f from "./frames.js";
import { BINDS_FARM, BINDS_LOWER, MISSION, UNNAMED_CHANNEL, WHOLE_CELL } from "./reasons.js";
import * as s from "./signals.js";
import * as v from "./variables.js";

const OCTETS = "An adapter can give only whole octets";
const TELEMETRY = "CLCWs are taken from telemetry frames beyond the adapter";
const UNKNOWN_PW = "It binds whoever sets K, since FOP-1 does not know PW";

const frame: Requirement<Fop1>[] = dutyOf<Fop1>(
  "frameAssembly",
  ...dutyOf<Fop1>("fecf", shall("6.2.1a", "A frame is a header, data and an FECF", f.layout)),
  untestable("6.2.1b", "A frame is whole octets", OCTETS),
  shall("6.2.2.1a", "Every frame has a header", f.present()),
  shall("6.2.2.1b", "Order and widths of the header's fields", ...f.headerLayout),
  shall("6.2.2.2a", "The header has a version number", f.present("version")),
  shall("6.2.2.2b", "Place of the version number", f.version),
  shall("6.2.2.2c", "The version number is 00", f.version),
  shall("6.2.2.3a", "The header has a Bypass Flag", f.present("frameType")),
  shall("6.2.2.3b", "Place of the Bypass Flag", f.typeA, f.typeB),
  shall("6.2.2.3c", "The Bypass Flag tells type-A from type-B", f.typeA, f.typeB),
  shall("6.2.2.3d", "With the Control Command Flag it gives AD, BD or BC", ...f.eachType),
  shall("6.2.2.4a", "The header has a Control Command Flag", f.present("frameType")),
  shall("6.2.2.4b", "Place of the Control Command Flag", f.typeC, f.typeD),
  shall("6.2.2.4c", "The Control Command Flag tells data from commands", f.typeC, f.typeD),
  shall("6.2.2.4d", "With the Bypass Flag it gives AD, BD or BC", ...f.eachType),
  shall("6.2.2.5a", "The header's spare bits are zero", f.spare),
  shall("6.2.2.6a", "The header has an SCID", f.present("scid")),
  shall("6.2.2.6b", "Place of the SCID", f.highScid),
  shall("6.2.2.6c", "The SCID names the spacecraft", f.scid),
  untestable("6.2.2.6d", "The SCID is the same in every phase of the mission", MISSION),
  shall("6.2.2.7a", "The header has a VCID", f.present("vcid")),
  shall("6.2.2.7b", "Place of the VCID", f.highVcid),
  shall("6.2.2.7c", "SCID and VCID name the virtual channel", f.vcid, f.scid),
  shall("6.2.2.8a", "The header has a Frame Length", f.present()),
  shall("6.2.2.8b", "Place of the Frame Length", f.longFrame),
  shall("6.2.2.8c", "The Frame Length is the count of octets less one", f.length, f.longFrame),
  shall("6.2.2.9a", "The header has a Frame Sequence Number", f.present("ns")),
  shall("6.2.2.9b", "Place of the Frame Sequence Number", f.highNumber),
  ...dutyOf<Fop1>(
    "frameNumbering",
    shall("6.2.2.9c", "A type-A frame is numbered N(S)", f.number, f.highNumber),
    shall("6.2.2.9d", "A type-B frame is numbered 0", ...f.unnumbered),
  ),
  shall("6.2.3a", "Every frame has a data field", f.dataField),
  shall("6.2.3b", "The data field follows the header", f.dataAfterHeader),
  untestable("6.2.3c", "The data field is whole octets", OCTETS),
  shall("6.2.3d", "A type-D frame holds one FDU", f.adFdu, f.bdFdu),
  shall("6.2.3e", "A type-C frame holds a control command", ...f.knownCommands),
  ...dutyOf<Fop1>(
    "fecf",
    shall("6.2.4.1a", "Every frame has an FECF", ...f.fecf),
    shall("6.2.4.1b", "The FECF follows the data field", ...f.fecf),
    shall("6.2.4.1c", "The FECF has 16 bits", ...f.fecf),
    shall("6.2.4.1d", "The FECF is encoded as prescribed", f.crc),
    shall("6.2.4.2a", "How the FECF is computed", f.crc),
  ),
);

const clcw: Requirement<Fop1>[] = [
  untestable("6.3.1a", "A CLCW has 32 bits", BINDS_FARM),
  ...dutyOf<Fop1>(
    "clcwDecoding",
    shall(
      "6.3.1b",
      "Order and widths of the CLCW's fields",
      c.reportValue,
      ...c.unusedFields,
      c.lockoutClear,
      c.waitClear,
      c.retransmitClear,
    ),
  ),
  untestable("6.3.1d", "No CLCW comes from a damaged telemetry frame", TELEMETRY),
  untestable("6.3.1e", "No CLCW comes from another spacecraft", TELEMETRY),
  untestable("6.3.2a", "The Control Word Type is 0", BINDS_FARM),
  untestable("6.3.3a", "The CLCW Version Number is 00", BINDS_FARM),
  untestable("6.3.5a", "COP in Effect is 01", BINDS_FARM),
  untestable("6.3.6a", "A CLCW names its virtual channel", BINDS_FARM),
  untestable("6.3.7a", "The CLCW's first spare bits are zero", BINDS_FARM),
  ...dutyOf<Fop1>(
    "clcwDecoding",
    shall("6.3.10a", "The Lockout Flag shows Lockout", c.lockoutSet, c.lockoutClear),
    shall("6.3.11a", "The Wait Flag shows Wait", c.waitSet, c.waitClear),
    shall("6.3.12a", "The Retransmit Flag asks for frames again", c.retransmitSet, c.retransmitClear),
  ),
  untestable("6.3.14a", "The CLCW's last spare bit is zero", BINDS_FARM),
  ...dutyOf<Fop1>("clcwDecoding", shall("6.3.15a", "The Report Value is N(R)", c.reportValue)),
];

const variables: Requirement<Fop1>[] = [
  prescribed("7.2.2.2", "When each of the six states holds", v.state),
  ...dutyOf<Fop1>("frameNumbering", prescribed("7.2.2.3", "V(S) numbers the next new AD frame", ...v.vs)),
  prescribed("7.2.2.4", "The Wait_Queue holds one FDU until it is accepted", ...v.waitQueue),
  ...dutyOf<Fop1>(
    "lower initialOutFlags",
    prescribed("7.2.2.7", "The Out flags show which transmit requests are outstanding", ...v.outFlags),
  ),
  prescribed("7.2.2.8", "NN(R) is the number of the oldest unacknowledged frame", ...v.nnr),
  prescribed("7.2.2.9", "When the timer is started and cancelled, and how long it runs", ...v.timer),
  prescribed("7.2.2.10", "Transmissions are counted, and limited", ...v.transmissionCount),
  prescribed("7.2.2.11", "Suspend_State records where to resume", ...v.suspendState),
  prescribed("7.2.2.12.1", "At most K frames are sent ahead of their acknowledgement", ...v.slidingWindow),
  untestable("7.2.2.12.2a", "K is from 1 to PW", UNKNOWN_PW),
  untestable("7.2.2.12.2b", "With a special window, K is from 1 to PW and below 256", UNKNOWN_PW),
];

const signals: Requirement<Fop1>[] = [
  untestable("7.4.2.2a", "What a directive carries", UNNAMED_CHANNEL),
  shall("7.4.2.2b", "A response to a directive has its identifier", s.directiveIds),
  ...dutyOf<Fop1>("invalid", shall("7.4.2.2c", "There are eleven types of directive", ...s.directiveTypes)),
  ...dutyOf<Fop1>(
    "qualifierOverflow",
    shall("7.4.2.2d", "A directive's qualifier must suit its type", ...s.qualifiers),
  ),
  untestable("7.4.2.3a", "What a response to a directive carries", UNNAMED_CHANNEL),
  ...dutyOf<Fop1>(
    "accept reject directive.accept directive.reject",
    shall("7.4.2.3b", "Every directive is accepted or rejected", ...s.directiveAnswers),
  ),
  ...dutyOf<Fop1>(
    "confirm negativeConfirm directive.confirm directive.negativeConfirm",
    shall("7.4.2.3c", "Every accepted directive gets a Confirm", ...s.directiveConfirms),
  ),
  untestable("7.4.2.4a", "What an Alert or a Suspend notification carries", UNNAMED_CHANNEL),
  untestable("7.4.2.4b", "A notification is an Alert or a Suspend", "An adapter can give no other"),
  ...dutyOf<Fop1>(
    "alert",
    shall("7.4.2.5.2a", "An exception causes an Alert", ...s.exceptions),
    shall("7.4.2.5.2b", "An Alert gives its reason", ...s.reasons),
  ),
  shall("7.4.2.6.2a", "A suspension is notified", ...s.suspensions),
  untestable("7.4.3.2a", "What an AD request carries", UNNAMED_CHANNEL),
  shall("7.4.3.2b", "A response to an AD request has its identifier", s.adIds),
  ...dutyOf<Fop1>(
    "confirm AD.confirm",
    shall("7.4.3.2c", "Several AD requests can await their Confirms", s.severalIds),
  ),
  untestable("7.4.3.3a", "What a response to an AD request carries", UNNAMED_CHANNEL),
  ...dutyOf<Fop1>(
    "accept reject AD.accept AD.reject purgeReject",
    shall("7.4.3.3b", "Every AD request is accepted or rejected", ...s.adAnswers),
  ),
  ...dutyOf<Fop1>(
    "confirm negativeConfirm AD.confirm AD.negativeConfirm",
    shall("7.4.3.3d", "Every accepted AD request gets a Confirm", ...s.adConfirms),
  ),
  untestable("7.4.4.3a", "What a BD request carries", UNNAMED_CHANNEL),
  shall("7.4.4.3b", "A response to a BD request has its identifier", s.bdIds),
  untestable("7.4.4.4a", "What a response to a BD request carries", UNNAMED_CHANNEL),
  shall("7.4.4.4b", "Every BD request is accepted or rejected", s.bdAnswers),
  ...dutyOf<Fop1>(
    "frameAssembly",
    shall(
      "7.6.2a",
      "A transmit request names its channel, and has the frame's contents",
      f.vcid,
      f.adFdu,
      f.bdFdu,
    ),
  ),
  ...dutyOf<Fop1>(
    "lower",
    shall("7.6.2c", "At most one transmit request of each type is outstanding", ...v.oneOutstanding),
  ),
  untestable("7.6.3a", "An Abort request names its virtual channel", UNNAMED_CHANNEL),
  untestable("7.6.4a", "What a response to a transmit request carries", BINDS_LOWER),
  untestable("7.6.4b", "Every transmit request is accepted or rejected", BINDS_LOWER),
];

const commands: Requirement<Fop1>[] = [
  shall("7.8.2a", "A BC frame holds one control command", ...f.singleCommands),
  shall("7.8.2b", "The only commands are Unlock and Set V(R)", ...f.knownCommands),
  shall("7.8.3a", "Unlock is one octet of zeros", f.unlock),
  shall("7.8.4a", "Set V(R) has three octets", f.setVrLength),
  shall("7.8.4b", "The first octet of Set V(R) is 82", f.firstOctet),
  shall("7.8.4c", "The second octet of Set V(R) is zero", f.secondOctet),
  shall("7.8.4d", "The third octet of Set V(R) is the new V(R)", ...f.thirdOctet),
];

const machine: Requirement<Fop1>[] = [
  untestable("7.9.1.2a", "A cell's actions come before its change of state", WHOLE_CELL),
  untestable(
    "7.9.1.2b",
    "An event is finished before the next begins",
    "An adapter is given one event at a time",
  ),
  prescribed("7.9.2.1", "FOP-1 follows table 7-8", ...v.table),
  ...dutyOf<Fop1>(
    "addressCheck",
    prescribed("7.9.2.2", "The fixed fields of each CLCW are checked", ...c.pattern),
  ),
  ...dutyOf<Fop1>(
    "frameNumbering",
    shall("7.9.2.3a", "Sequence numbers are counted modulo 256", ...v.vsWraps, ...v.atTheWrap),
  ),
  shall(
    "7.9.2.3b",
    "Sequence numbers are compared within their valid ranges",
    ...v.atTheWrap,
    ...v.past127,
    ...v.wideWindow,
  ),
  ...dutyOf<Fop1>(
    "negativeConfirm AD.negativeConfirm directive.negativeConfirm",
    shall("7.9.2.4a", "Each purged frame gets a Negative Confirm, and is deleted", ...a.purgeSentQueue),
  ),
  shall("7.9.2.5a", "Purging an empty Wait_Queue does nothing", s.nothingWaiting),
  ...dutyOf<Fop1>(
    "reject AD.reject purgeReject",
    shall("7.9.2.5b", "An FDU purged from the Wait_Queue is rejected", ...a.purgeWaitQueue),
  ),
  ...dutyOf<Fop1>(
    "lower",
    ...dutyOf<Fop1>(
      "frameNumbering",
      shall("7.9.2.6a", "The steps of Transmit type-AD frame", ...a.transmitAd),
    ),
    shall("7.9.2.7a", "The steps of Transmit type-BC frame", ...a.transmitBc),
    shall("7.9.2.8a", "The steps of Transmit Unlock type-BC frame", ...a.transmitUnlock),
    shall("7.9.2.9a", "The steps of Transmit Set V(R) type-BC frame", ...a.transmitSetVr),
    shall("7.9.2.10a", "The steps of Transmit type-BD frame", ...a.transmitBd),
  ),
  ...dutyOf<Fop1>(
    "abort",
    shall("7.9.2.11a", "The steps of Initiate AD retransmission", ...a.initiateAdRetransmission),
    shall("7.9.2.12a", "The steps of Initiate BC retransmission", ...a.initiateBcRetransmission),
  ),
  ...dutyOf<Fop1>(
    "confirm AD.confirm",
    shall("7.9.2.13a", "Acknowledged frames are confirmed and removed", ...a.removeAcknowledged),
  ),
  shall("7.9.2.14a", "Alert cancels the timer, purges both queues and notifies", ...a.alert),
  ...dutyOf<Fop1>(
    "lower",
    shall("7.9.2.15a", "The steps of Look for directive", ...a.lookForDirective),
    shall("7.9.2.16a", "The steps of Look for FDU", ...a.lookForFdu),
  ),
  shall("7.9.2.17a", "Initialise purges both queues, and resets the count and SS", ...a.initialise),
  shall("7.9.2.18a", "Suspend notifies management", ...s.suspensions),
  shall("7.9.2.19a", "Resume starts the timer and clears SS", ...a.resume),
];

export const ecssRequirements: readonly Requirement<Fop1>[] = [
  ...unlessProfile(unlessUslp, ...frame),
  ...clcw,
  ...variables,
  ...signals,
  ...commands,
  ...machine,
];
