import { octetAt } from "../../../../machines/octets/hex.js";
import type { Receiver } from "../../../../machines/rddp/channel.js";
import { windowIn } from "../../../../machines/rddp/packet.js";
import type { Profile } from "../../../profile/profile.js";
import type { Need, Requirement } from "../../contract/requirements.js";
import { dutyOf, shall, untestable } from "../../requirements.js";
import { ifUrgent, ofBoth, STATES, sendsUrgent } from "./jrddp.js";
import { arriving, cellsOf, inOrder, inPacket, quietIn, WRONG_STATE } from "./needs.js";
import {
  aheadBy,
  holding,
  NO_ACK,
  numbered,
  type ReceiverCells,
  receiving,
  STALE,
  when,
} from "./receiving.js";

const CELLS: ReceiverCells = {
  states: STATES,
  tellingState: "OPEN",
  inError: "E2",
  foreign: "E3",
  commands: `ENABLED/E4 OPEN/E4 ${cellsOf(STATES, "E5")}`,
  urgent: "OPEN/E6",
  expected: "OPEN/E7",
  early: "OPEN/E8",
  duplicate: "OPEN/E9",
  outside: "OPEN/E10",
  acknowledged: cellsOf("OPEN", "E7 E8 E9"),
};

const RESETS = "ENABLED/E4 OPEN/E4";
const UNNAMED =
  "An adapter serves one channel, so its reports name none; a test can show only that a report is missing";

const reassembling = when("a buffer is partly reassembled", ({ from }) => from.vars.data !== undefined);
const beyondNarrowed = numbered(
  "the packet is beyond the window only because an OPEN/RESET narrowed that",
  (sequence, vars) => aheadBy(sequence, vars) < vars.channel.window,
);
const proposals = [
  arriving("a smaller window is proposed", (packet, { window }) => (windowIn(packet) ?? window) < window),
  arriving("a larger window is proposed", (packet, { window }) => (windowIn(packet) ?? window) > window),
];

/** The expected packet has these Sequence Flags, and no other waits behind it. */
function flagged(value: number, shows: RegExp): Need<Receiver> {
  return {
    cells: "OPEN/E7",
    when: when(
      `the Sequence Flags are ${value}`,
      ({ raw, from }) =>
        raw.type === "packet" &&
        from.vars.received.length === 0 &&
        ((octetAt(raw.packet, 2) >> 3) & 3) === value,
    ),
    shows,
  };
}

export function jrddpRxRequirements(profile: Profile): Requirement<Receiver>[] {
  const n = receiving(CELLS, sendsUrgent(profile));
  const traffic = sendsUrgent(profile) ? "E6 E7 E8 E10" : "E7 E8 E10";
  const closed = cellsOf("CLOSED", `E2 E3 E4 E5 ${traffic}`);
  const early = /^unexpected deliver/;
  return inOrder<Receiver>(
    ...ofBoth(n, {
      prefix: "rxPrefix",
      urgent: [
        { cells: "OPEN/E6", shows: /^missing urgent/ },
        { output: "urgent", fields: "data" },
      ],
      fragments: [
        { cells: "OPEN/E7", when: reassembling, output: "deliver", fields: "data" },
        { cells: "OPEN/E7", when: reassembling, shows: /^(missing|unexpected) deliver/ },
        { cells: "OPEN/E7", shows: /the partial SDU/ },
        flagged(1, early),
        flagged(0, early),
      ],
      flags: [flagged(1, early), flagged(0, early), flagged(2, /^missing deliver/)],
      parameters: [
        { cells: "ENABLED/E5 OPEN/E5", shows: /starts a timer that/ },
        { when: quietIn("CLOSING", true), shows: /^unexpected channel/ },
      ],
      states: [
        { cells: `${closed} ENABLED/E4 CLOSING/E4 E5 E11 ${cellsOf("ENABLED CLOSING", traffic)}` },
        { cells: closed, shows: /^unexpected/ },
        { cells: "CLOSING/E5", shows: NO_ACK },
        { when: quietIn("CLOSING", true), shows: /^unexpected channel/ },
      ],
      closed: "CLOSED/E4",
      augmented: RESETS,
      standard: ["OPEN/E7", "OPEN/E5"],
      negotiation: [
        ...proposals.map((one) => inPacket("windowSize", RESETS, one)),
        { cells: "OPEN/E10", when: beyondNarrowed, shows: /^unexpected packet ack/ },
      ],
    }),
    shall("3.2.3", "Data is delivered in order, without gaps or repeats", ...n.ordering),
    shall("3.2.4", "Each intact DATA packet in the window is acknowledged", ...n.dataAcks),
    shall("5.5", "A Receive TEP sends nothing but ACKs", {
      cells: `E1 E2 E3 E4 E5 ${traffic} E9 E11`,
      shows: /^unexpected packet (?!ack)/,
    }),
    shall("5.5.1", "The receive window decides which DATA is kept", ...n.window),
    shall("5.5.3", "Where the receive window starts and ends", ...n.windowRange),
    shall("5.5.4", "The expected packet advances the window", ...n.windowAdvance),
    shall("5.5.5", "Intact CONTROL packets, and DATA in the window, are acknowledged", ...n.allAcks),
    ...dutyOf<Receiver>("crc", shall("5.5.6", "A damaged packet is discarded without an ACK", ...n.errors)),
    shall("5.5.7", "DATA outside the window is discarded without an ACK", ...n.outside),
    shall("5.5.8", "A duplicate in the window is acknowledged and discarded", ...n.duplicate),
    ...ifUrgent<Receiver>(
      shall("5.5.9", "An URGENT packet gets no ACK", ...n.urgentUnacknowledged),
      shall("5.5.10", "URGENT packets are delivered as they come", ...n.urgentOrder),
      shall("5.5.11", "An URGENT packet overtakes DATA that is pending", ...n.urgentFirst),
    ),
    shall(
      "5.5.12",
      "A CONTROL packet that is not numbered 0 is discarded",
      ...n.discards.numberedReset,
      ...n.discards.numberedClose,
    ),
    shall("5.5.13", "An OPEN/RESET starts the receive window at 1", ...n.windowStart),
    shall(
      "5.5.14",
      "A CLOSE is acknowledged, and leads to CLOSING",
      { cells: cellsOf(STATES, "E5"), shows: NO_ACK },
      { cells: "ENABLED/E5 OPEN/E5", shows: WRONG_STATE },
    ),
    shall(
      "5.5.15",
      "A CONTROL packet discards pending packets and a partial buffer",
      ...n.flush,
      { cells: "OPEN/E4", when: reassembling, shows: STALE },
      ...[holding, reassembling].map((one) => ({ cells: "OPEN/E5", when: one, shows: STALE })),
      { cells: "ENABLED/E4", shows: STALE },
    ),
    ...dutyOf<Receiver>(
      "resetReport",
      untestable("5.5.16", "A reset of an open channel is reported, with the channel's number", UNNAMED, {
        action: "Report the reset",
      }),
    ),
    untestable("5.5.17", "The closing of an open channel is reported, with the channel's number", UNNAMED, {
      cells: "OPEN/E5",
      action: "Notify CLOSING",
    }),
  );
}
