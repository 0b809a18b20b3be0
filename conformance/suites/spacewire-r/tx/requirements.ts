import { lengthOf } from "../../../../machines/octets/hex.js";
import { isDataTimer, windowStart } from "../../../../machines/reliable/send-window.js";
import type { SpwrTx, SpwrTxVariables } from "../../../../machines/spacewire-r/tx/variables.js";
import type { Profile } from "../../../profile/profile.js";
import type { Circumstance, Need, Requirement } from "../../contract/requirements.js";
import { inFlight } from "../../reliable/sending.js";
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
import { segmentsSent } from "../requirements/packet.js";

type Row = Requirement<SpwrTx>;
type Needed = Need<SpwrTx>;
type Vars = Readonly<SpwrTxVariables>;

const { inState, shownBy, SENDING_DATA, WRONG_COURSE, GOES_ON, MISTIMED } = n;
const STRAY_PACKETS = "E9 E12 E13 E14 E16";
const DATA_ACKS = "E10 E11";

function leaving(name: string, holds: (after: Vars, before: Vars) => boolean): Circumstance<SpwrTx> {
  return { name, holds: ({ from, step }) => holds(step.vars, from.vars) };
}

const longestSdu: Circumstance<SpwrTx> = {
  name: "the SDU has the maximum length",
  holds: ({ raw, from }) => raw.type === "send" && lengthOf(raw.data) === from.vars.channel.maxSduLength,
};
const behindAnother = leaving("segments of an earlier SDU are waiting", (_, { queue }) => queue.length > 0);
const windowFull = leaving(
  "the window is full",
  (vars) => vars.queue.length > 0 && inFlight(vars) === vars.window,
);
const windowWraps = leaving(
  "the window passes 255",
  (after, before) => windowStart(after) < windowStart(before),
);
const windowJumps = leaving(
  "the window advances by more than 1",
  (after, before) => ((windowStart(after) - windowStart(before)) & 0xff) > 1,
);
const reopened = leaving("an earlier opening has sent data", (_, { lastSent }) => lastSent > 0);
const heldByMasn = leaving(
  "the MASN holds a packet back",
  (vars) => vars.queue.length > 0 && vars.masn === vars.lastSent && inFlight(vars) < vars.window,
);
const masnWrapped = leaving(
  "a packet is sent under a MASN that has wrapped",
  (after, before) => after.lastSent > before.lastSent && after.masn < after.lastSent,
);
const masnLowered = leaving(
  "the MASN is lowered",
  (after, before) => ((after.masn - before.masn) & 0xff) > 128,
);
const isUnused = ({ lastSent, queue }: Vars): boolean => lastSent === 0 && queue.length === 0;
const beforeAnySdu = leaving("no data has been sent, and none waits", isUnused);
const afterAnSdu = leaving("data has been sent, or waits", (vars) => !isUnused(vars));
const ownTimers: Circumstance<SpwrTx> = {
  name: "the timers of two Data Packets are due at different times",
  holds: ({ from }) =>
    new Set(from.timers.filter(({ name }) => isDataTimer(name)).map(({ due }) => due)).size > 1,
};

const rejects = (cells: string): Needed => ({ cells, shows: /^(missing|unexpected|field) response (?!id)/ });
const stopsTimers = (cells: string): Needed => ({ cells, action: "Cancel all timers" });

/** A packet that is missing because its SDU was rejected is no fault of the sending. */
function dataSent(when: Circumstance<SpwrTx>): Needed[] {
  return [
    { cells: SENDING_DATA, when: allOf(when, afterAnSdu), shows: /^(unexpected|order) packet data / },
    { cells: `${DATA_ACKS} OPEN/E13`, when, shows: /^missing packet data / },
    { cells: "OPEN/E3", action: "Send Data Packets", when, shows: /^missing packet data / },
  ];
}

const segmentation = (profile: Profile): Row[] =>
  dutyOf<SpwrTx>(
    "accept reject tooLong",
    shall<SpwrTx>(
      "4.4.2",
      "An SDU is rejected if too long, or else accepted and segmented",
      { cells: "E4" },
      rejects("OPEN/E3 E4"),
      n.inSent("tx", "data", "data"),
      ...segmentsSent,
      // Segments that an earlier opening left would begin the next in the middle of an SDU.
      { cells: "OPEN/E2 E18 E22", when: behindAnother, shows: /the segments that wait/ },
      { cells: "CLOSING/E7 CLOSED/E1 ENABLED/E7", shows: /unexpected packet data / },
      ...provided<Needed>(uses(profile, NO_FLOW_CONTROL), {
        cells: "OPEN/E13",
        when: beforeAnySdu,
        shows: /^unexpected packet data /,
      }),
      shownBy({ cells: "OPEN/E3", when: longestSdu }),
      shownBy({ cells: "OPEN/E3", when: behindAnother }),
    ),
  );

const channelControl: Row[] = [
  ...dutyOf<SpwrTx>(
    "channel",
    shall("4.4.3.1", "Each change among the four states is reported", ...n.notifications),
  ),
  ...dutyOf<SpwrTx>(
    "reject notOpen",
    shall(
      "4.4.3.2",
      "CLOSED is silent, rejects SDUs and obeys only Open",
      { cells: inState("CLOSED", `E1 E2 E3 E7 ${STRAY_PACKETS}`) },
      { cells: "CLOSED/E1", shows: WRONG_COURSE },
      rejects("CLOSED/E3"),
      stopsTimers("E18 E20 E22"),
    ),
    shall(
      "4.4.3.3",
      "ENABLED sends an Open Command, rejects SDUs and defers a Close",
      { cells: inState("ENABLED", `E1 E2 E3 E7 E8 E20 ${STRAY_PACKETS}`) },
      n.isSent("tx", "open"),
      { cells: "ENABLED/E7 ENABLED/E8", shows: WRONG_COURSE },
      { cells: "ENABLED/E20", shows: GOES_ON },
      { action: "Forget the Close directive" },
      rejects("ENABLED/E3"),
    ),
  ),
  shall(
    "4.4.3.4",
    "OPEN sends data, and ends on Close or when retries run out",
    { cells: "OPEN/E1 OPEN/E2" },
    { cells: "OPEN/E2", shows: WRONG_COURSE },
    { cells: "E18 E22", shows: GOES_ON },
    shownBy({ cells: "OPEN/E3 E10" }),
  ),
  ...dutyOf<SpwrTx>(
    "reject notOpen",
    shall(
      "4.4.3.5",
      "CLOSING sends only a Close Command, and rejects SDUs",
      { cells: inState("CLOSING", `E1 E2 E3 E7 E20 ${STRAY_PACKETS}`) },
      n.isSent("tx", "close"),
      { cells: "CLOSING/E7", shows: WRONG_COURSE },
      { cells: "CLOSING/E20", shows: GOES_ON },
      rejects("CLOSING/E3"),
      stopsTimers("OPEN/E2"),
    ),
  ),
];

const windowReset: Needed[] = [
  { action: "Set the window to 1 to k" },
  shownBy({ cells: "ENABLED/E7", when: reopened }),
];

function slidingWindow(profile: Profile): Row {
  return shall<SpwrTx>(
    "4.4.4.3",
    "The window starts at 1, spans k numbers and advances with the Acks",
    ...windowReset,
    { cells: "E10" },
    shownBy({ cells: SENDING_DATA, when: allOf<SpwrTx>(n.windowOf(most(profile, "window")), windowFull) }),
    shownBy({ cells: "E10", when: windowWraps }),
    ...provided(uses(profile, NO_ROOM_TO_REORDER), shownBy({ cells: "E10", when: windowJumps })),
  );
}

function transmission(profile: Profile): Row {
  const types = n
    .typesSent("tx", profile)
    .filter((type) => type !== "flowControl" && type !== "heartbeatAck");
  return shall<SpwrTx>(
    "4.4.4.4",
    "How Data, Control and Heartbeat Packets are numbered, and when they go",
    ...types.map((type) => n.inSent("tx", type, "sequence")),
    n.numberedPast255("tx"),
    ...windowReset,
    { cells: "OPEN/E3" },
    { cells: SENDING_DATA, shows: /the Sequence Number/ },
    // With flow control, 4.4.4.6 says when a Data Packet goes.
    ...provided<Needed>(
      uses(profile, FLOW_CONTROL_ONLY),
      ...dataSent(n.withoutFlowControl),
      shownBy({ cells: SENDING_DATA, when: allOf<SpwrTx>(n.withoutFlowControl, windowFull) }),
    ),
    n.isSent("tx", "open"),
    n.isSent("tx", "close"),
    { cells: `${inState("ENABLED", STRAY_PACKETS)} ${inState("CLOSING", STRAY_PACKETS)}` },
    stopsTimers("OPEN/E2"),
  );
}

function retransmission(profile: Profile): Row[] {
  const exhausted = "E18 E20 E22";
  const starts = ["Send Open Command", "Send Close Command", "Send Data Packets", "Send Heartbeat Packet"];
  return dutyOf<SpwrTx>(
    "confirm failure",
    shall<SpwrTx>(
      "4.4.4.5",
      "Packets are retried until acknowledged, and the outcome is reported",
      { cells: `E11 E15 E17 E19 E21 ${exhausted} ${inState("OPEN", "E7 E9 E12 E16")}` },
      { cells: `${DATA_ACKS} OPEN/E12 E18`, shows: /^(missing|unexpected|field) response/ },
      { cells: exhausted, shows: GOES_ON },
      { cells: exhausted, action: "Notify CLOSED" },
      { action: "Cancel its timer, and confirm a completed SDU", shows: /timer|cancel|is left out|response/ },
      { action: "Retransmit" },
      ...starts.map((action) => ({ action, shows: MISTIMED })),
      stopsTimers("E7"),
      ...provided(uses(profile, NO_ROOM_TO_REORDER), shownBy({ cells: "E17 E18", when: ownTimers })),
    ),
  );
}

const underFlowControl = (when: Circumstance<SpwrTx>): Circumstance<SpwrTx> =>
  allOf<SpwrTx>(n.withFlowControl, when);

function flowControl(profile: Profile): Row[] {
  return unlessOff<SpwrTx>(
    [NO_FLOW_CONTROL],
    shall<SpwrTx>(
      "4.4.4.6",
      "Data goes up to the latest MASN; Flow Control Packets are acknowledged",
      ...dataSent(n.withFlowControl),
      { action: "Record MASN" },
      { cells: "OPEN/E13" },
      n.isSent("tx", "flowControl"),
      n.inSent("tx", "flowControl", "sequence"),
      {
        cells: `${DATA_ACKS} OPEN/E13`,
        when: underFlowControl(masnLowered),
        shows: /unexpected packet data /,
      },
      shownBy({ cells: SENDING_DATA, when: underFlowControl(heldByMasn) }),
      ...provided(
        uses(profile, NO_ROOM_TO_REORDER),
        shownBy({ cells: SENDING_DATA, when: underFlowControl(masnWrapped) }),
      ),
      ...n.noAckOnError("tx", "flowControl", "flowControl"),
    ),
  );
}

function heartbeat(profile: Profile): Row[] {
  const restartedByData: Needed = {
    action: "Send Data Packets",
    when: n.heartbeatOf("tx", true),
    shows: /^later (missing|unexpected) packet heartbeat /,
  };
  return unlessOff<SpwrTx>(
    [noHeartbeat("tx"), noHeartbeat("rx")],
    shall<SpwrTx>(
      "4.4.4.7",
      "Heartbeats are sent when idle, and the peer's are answered",
      ...n.heartbeats("tx", profile, restartedByData),
    ),
  );
}

export function requirements(profile: Profile): Row[] {
  return amidCommonRows<SpwrTx>("tx", profile, [
    ...segmentation(profile),
    ...channelControl,
    untestable(
      "4.4.4.1",
      "Each channel has its own Transmission Control",
      `${n.ONE_CHANNEL}; the duties have rows of their own`,
    ),
    ...dutyOf<SpwrTx>(
      "addressCheck",
      shall("4.4.4.2", "A packet with a wrong CRC or Header is discarded", ...n.validation("tx")),
    ),
    slidingWindow(profile),
    transmission(profile),
    ...retransmission(profile),
    ...flowControl(profile),
    ...heartbeat(profile),
    ...onlyWith<SpwrTx>(
      "secondaryHeader",
      ...unlessOff<SpwrTx>(
        [["secondaryHeader", ""]],
        untestable("4.4.4.8", "How a Secondary Header is generated", n.BY_THE_PROJECT),
      ),
    ),
  ]);
}
