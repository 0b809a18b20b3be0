import type { SpwrRx } from "../../../../machines/spacewire-r/rx/variables.js";
import type { Profile } from "../../../profile/profile.js";
import type { Circumstance, Need, Requirement } from "../../contract/requirements.js";
import { allOf, dutyOf, onlyWith, shall, untestable } from "../../requirements.js";
import { amidCommonRows } from "../requirements/common.js";
import * as n from "../requirements/needs.js";
import {
  FLOW_CONTROL_ONLY,
  most,
  NO_FLOW_CONTROL,
  NO_ROOM_TO_REORDER,
  noHeartbeat,
  provided,
  unlessOff,
  uses,
} from "../requirements/options.js";
import { segmentsReceived } from "../requirements/packet.js";
import * as c from "./circumstances.js";

type Row = Requirement<SpwrRx>;
type Needed = Need<SpwrRx>;
type When = Circumstance<SpwrRx>;

const { inState, shownBy, ACKING_DATA, WRONG_COURSE, GOES_ON, MISTIMED, withFlowControl } = n;
const DATA_AND_ACKS = "E10 E11 E13 E14 E15 E16 E18 E20";
const NEW_DATA = "OPEN/E10 OPEN/E11";
const REFUSED = inState("OPEN", "E6 E7 E9 E14");
/** The cells that may clear what an earlier opening left. */
const OPENING = "CLOSED/E1 ENABLED/E5";
const UNACKNOWLEDGED = new RegExp(`${WRONG_COURSE.source}|^missing packet (data|control)Ack `);

const stopsTimers = (cells: string): Needed => ({ cells, action: "Cancel all timers" });
const dataForgotten: Needed[] = [
  { cells: OPENING, shows: /whether Data has come/ },
  { cells: `${NEW_DATA} OPEN/E6`, shows: /^later missing packet controlAck / },
];

const channelControl: Row[] = [
  ...dutyOf<SpwrRx>(
    "channel",
    shall("4.5.2.1", "Each change among the four states is reported", ...n.notifications),
  ),
  shall(
    "4.5.2.2",
    "CLOSED is silent, and obeys only Open",
    { cells: inState("CLOSED", `E1 E2 E5 E6 E7 E8 E9 E12 ${DATA_AND_ACKS}`) },
    { cells: "CLOSED/E1", shows: WRONG_COURSE },
    stopsTimers(`${REFUSED} E23 E25`),
  ),
  shall(
    "4.5.2.3",
    "ENABLED acknowledges an Open Command, and ignores all else",
    { cells: inState("ENABLED", `E1 E2 E5 E8 ${DATA_AND_ACKS}`) },
    { cells: "ENABLED/E5", shows: UNACKNOWLEDGED },
  ),
  shall(
    "4.5.2.4",
    "OPEN takes data, and ends on a Close Command or a fatal error",
    { cells: "OPEN/E1 OPEN/E2" },
    { cells: "OPEN/E5 OPEN/E8", shows: UNACKNOWLEDGED },
    { cells: "OPEN/E6 OPEN/E14 E23 E25", shows: GOES_ON },
    ...dataForgotten,
  ),
  shall(
    "4.5.2.5",
    "CLOSING lasts for the Close timer, and answers only a Close Command",
    { cells: inState("CLOSING", `E1 E2 E5 E6 E8 E12 E27 ${DATA_AND_ACKS}`) },
    { cells: "CLOSING/E8", shows: UNACKNOWLEDGED },
    { cells: "OPEN/E8", action: "Start Close timer" },
    stopsTimers("OPEN/E8"),
  ),
];

function slidingWindow(profile: Profile): Row {
  const mayReorder = uses(profile, NO_ROOM_TO_REORDER);
  return shall<SpwrRx>(
    "4.5.3.3",
    "The window starts at 1, spans k numbers and advances with the data",
    { cells: `${OPENING} ${NEW_DATA}`, shows: /start of the window|packets held|as if window/ },
    {
      action: "Set the window to 1 to k",
      shows: /^later (missing packet dataAck|(missing|unexpected) deliver)/,
    },
    { cells: "OPEN/E10" },
    shownBy({ cells: "CLOSED/E1", when: c.reopened }),
    shownBy({ cells: NEW_DATA, when: allOf<SpwrRx>(n.windowOf(most(profile, "window")), c.atWindowEnd) }),
    shownBy({ cells: "OPEN/E10", when: c.windowWraps }),
    ...provided(mayReorder, shownBy({ cells: "OPEN/E10", when: c.windowJumps })),
  );
}

/** Items a to c of 4.5.3.4(1), which 4.5.3.5 replaces with its own if flow control is used. */
function acknowledgedData(clause: string, when: When, profile: Profile, limit: When): Row[] {
  const shownAt = (cells: string, edge: When): Needed => shownBy({ cells, when: allOf(when, edge) });
  const discarded = (cells: string): Needed[] => [
    { cells, when },
    { cells, when, shows: UNACKNOWLEDGED },
  ];
  const range = when === withFlowControl ? "the window and the MASN" : "the window";
  return [
    shall<SpwrRx>(
      `${clause}a`,
      `A new Data Packet within ${range} is accepted and acknowledged`,
      { cells: "OPEN/E10", when, shows: UNACKNOWLEDGED },
      { action: "Accept the Data Packet", when, shows: /is left out|packets held/ },
      ...provided(uses(profile, NO_ROOM_TO_REORDER), ...discarded("OPEN/E11")),
      shownAt(NEW_DATA, limit),
      shownAt("OPEN/E10", c.windowWraps),
    ),
    ...unlessOff<SpwrRx>(
      [NO_ROOM_TO_REORDER],
      shall(
        `${clause}b`,
        `A duplicate within ${range} is acknowledged and discarded`,
        ...discarded("OPEN/E12"),
      ),
    ),
    shall(
      `${clause}c`,
      "A Data Packet up to k behind the window is acknowledged and discarded",
      ...discarded("OPEN/E13"),
      ...[c.justBehind, c.windowBehind, c.behindTheWrap].map((edge) => shownAt("OPEN/E13", edge)),
    ),
  ];
}

function outsideBoth(cells: string): Needed[] {
  return [c.pastWindow, c.tooFarBehind].map((when) => shownBy({ cells, when }));
}

function reception(profile: Profile): Row[] {
  const refused = (cells: string): Needed[] => [{ cells }, { cells, shows: GOES_ON }];
  return [
    shall<SpwrRx>(
      "4.5.3.4",
      "An Ack echoes a valid packet's number; a closing is reported",
      n.inSent("rx", "dataAck", "sequence packetType"),
      n.inSent("rx", "controlAck", "sequence packetType"),
      { cells: REFUSED, action: "Notify CLOSED" },
      ...n.noAckOnError("rx", "data", "dataAck"),
      ...n.noAckOnError("rx", "open", "controlAck"),
    ),
    ...unlessOff<SpwrRx>(
      [FLOW_CONTROL_ONLY],
      ...acknowledgedData("4.5.3.4(1)", n.withoutFlowControl, profile, c.atWindowEnd),
      ...unlessOff<SpwrRx>(
        [["window", 128]],
        shall(
          "4.5.3.4(1)d",
          "Any other Data Packet closes the channel",
          ...refused("OPEN/E14"),
          ...outsideBoth("OPEN/E14"),
        ),
      ),
    ),
    shall(
      "4.5.3.4(2)a",
      "An Open in ENABLED, or a Close in OPEN, is acknowledged and obeyed",
      { cells: "ENABLED/E5 OPEN/E8", shows: UNACKNOWLEDGED },
      { cells: "OPEN/E8" },
    ),
    shall(
      "4.5.3.4(2)b",
      "A repeated Open before any data, or a repeated Close, is only acknowledged",
      { cells: "OPEN/E5 CLOSING/E8" },
      { cells: "OPEN/E5 CLOSING/E8", shows: UNACKNOWLEDGED },
      ...dataForgotten,
    ),
    shall("4.5.3.4(2)c", "An Open Command after data closes the channel", ...refused("OPEN/E6")),
    shall(
      "4.5.3.4(2)d",
      "A Control Packet numbered other than 0 is refused, and closes an open channel",
      ...refused("ENABLED/E7 ENABLED/E9 OPEN/E7 OPEN/E9 CLOSING/E7 CLOSING/E9"),
    ),
  ];
}

function flowControl(profile: Profile): Row[] {
  const announcing = "E19 E21";
  return unlessOff<SpwrRx>(
    [NO_FLOW_CONTROL],
    shall<SpwrRx>(
      "4.5.3.5",
      "Acks and Flow Control Packets announce the right MASN",
      {
        cells: `${OPENING} ${ACKING_DATA} ${announcing} E22`,
        when: withFlowControl,
        shows: /field packet (masn|payloadLength)|the room for Data Packets$/,
      },
      n.inPacket("masn", withFlowControl),
      { cells: "E21" },
      { cells: announcing, shows: /^(missing|unexpected) packet flowControl / },
      n.inSent("rx", "flowControl", "sequence"),
      n.inSent("rx", "dataAck", "masn", allOf<n.Tep>(withFlowControl, c.roomBeyondWindow)),
      shownBy({ cells: "OPEN/E10", when: allOf<SpwrRx>(withFlowControl, c.windowWraps) }),
    ),
    ...acknowledgedData("4.5.3.5", withFlowControl, profile, c.atMasn),
    shall<SpwrRx>(
      "4.5.3.5d",
      "With flow control, any other Data Packet is discarded without an Ack",
      { cells: "OPEN/E15" },
      shownBy({ cells: "OPEN/E15", when: c.aboveMasn }),
      ...provided(uses(profile, ["window", 128]), ...outsideBoth("OPEN/E15")),
    ),
  );
}

function timers(profile: Profile): Row[] {
  const restartedByFlowControl: Needed = {
    action: "Send a Flow Control Packet if the MASN has changed",
    when: n.heartbeatOf("rx", true),
    shows: /^later (missing|unexpected) packet heartbeat /,
  };
  const hasFlowControl = uses(profile, NO_FLOW_CONTROL);
  return [
    ...unlessOff<SpwrRx>(
      [noHeartbeat("tx"), noHeartbeat("rx")],
      shall<SpwrRx>(
        "4.5.3.6",
        "The peer's Heartbeats are answered, and Heartbeats are sent when idle",
        ...n.heartbeats(
          "rx",
          profile,
          n.inSent("rx", "heartbeat", "sequence"),
          ...provided(hasFlowControl, restartedByFlowControl),
        ),
      ),
    ),
    ...unlessOff<SpwrRx>(
      [NO_FLOW_CONTROL, noHeartbeat("rx")],
      shall<SpwrRx>(
        "4.5.3.7",
        "Flow Control and Heartbeat Packets are retried until acknowledged",
        { cells: "E17 OPEN/E18 E19 OPEN/E20 E22 E23 E24 E25" },
        { cells: "E22 E24", shows: /^missing packet/ },
        { cells: "E23 E25", shows: GOES_ON },
        { cells: "E23 E25", action: "Notify CLOSED" },
        { action: "Cancel the Flow Control Packet's timer" },
        { action: "Send a Flow Control Packet if the MASN has changed", shows: MISTIMED },
        { action: "Send Heartbeat Packet", shows: MISTIMED },
      ),
    ),
  ];
}

export function requirements(profile: Profile): Row[] {
  return amidCommonRows<SpwrRx>("rx", profile, [
    ...channelControl,
    untestable(
      "4.5.3.1",
      "Each channel has its own Reception Control",
      `${n.ONE_CHANNEL}; the duties have rows of their own`,
    ),
    ...dutyOf<SpwrRx>(
      "addressCheck",
      shall("4.5.3.2", "A packet with a wrong CRC or Header is discarded", ...n.validation("rx")),
    ),
    slidingWindow(profile),
    ...reception(profile),
    ...flowControl(profile),
    ...timers(profile),
    ...onlyWith<SpwrRx>(
      "secondaryHeader",
      ...unlessOff<SpwrRx>(
        [["secondaryHeader", ""]],
        untestable("4.5.3.8", "How a Secondary Header is processed", n.BY_THE_PROJECT),
      ),
    ),
    untestable("4.5.3.9", "Receive Heartbeat is used if the sender has redundant routes", n.BINDS_PROJECT),
    ...dutyOf<SpwrRx>(
      "deliver",
      shall<SpwrRx>(
        "4.5.4",
        "SDUs are rebuilt from their segments, and delivered",
        { cells: "OPEN/E10", shows: /^(missing|unexpected|field|order) deliver/ },
        { cells: `${OPENING} OPEN/E10`, shows: /the partial SDU|^later field deliver/ },
        ...segmentsReceived,
        ...provided<Needed>(
          profile.with.includes("read"),
          { output: "deliver" },
          { shows: /the unread SDUs/ },
        ),
      ),
    ),
  ]);
}
