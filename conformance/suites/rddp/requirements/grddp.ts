import type { Receiver, Sender } from "../../../../machines/rddp/channel.js";
import type { Requirement } from "../../contract/requirements.js";
import { dutyOf, prescribed, shall, untestable } from "../../requirements.js";
import {
  BOTH_ENDS,
  cellsOf,
  configured,
  inOrder,
  inPacket,
  justInitialised,
  type Needs,
  NO_LINK,
  ONE_CHANNEL,
  type Role,
  type Tep,
  WRONG_STATE,
  working,
} from "./needs.js";
import { receiving } from "./receiving.js";
import { sending, when } from "./sending.js";

/** What only one TEP needs for a row that binds both. */
interface Own {
  readonly errors?: Needs;
  readonly urgentData: Needs;
  readonly parameters?: Needs;
  readonly states: Needs;
  /** The cells of CLOSED in which a TEP in another state would answer. */
  readonly closed: string;
}

function ofBoth(n: Role, own: Own): Requirement<Tep>[] {
  const { discards } = n;
  return [
    untestable("4.1", "Several channels share one link", ONE_CHANNEL),
    untestable("4.1.1", "Channels are independent", ONE_CHANNEL, ...discards.otherChannel),
    untestable("4.1.2", "Which type of packet goes first", NO_LINK),
    ...dutyOf<Tep>(
      "crc",
      shall(
        "4.2.1",
        "A CRC is added to each packet, and checked on receipt",
        inPacket("crc"),
        ...discards.wrongCrc,
        ...(own.errors ?? []),
      ),
      shall("5.3", "The trailer is a CRC-8 of header and payload", inPacket("crc")),
      shall("5.3.1", "The CRC is preset to ones", inPacket("crcPreset")),
    ),
    shall("4.2.2", "Sequence numbers have 8 bits, and go from 255 to 0", ...n.numbering),
    shall(
      "5",
      "A packet is a header, a payload and a CRC",
      inPacket("damage"),
      inPacket("damage", n.traffic),
    ),
    ...dutyOf<Tep>(
      "addressCheck",
      shall("5.1.1", "The Destination Address names the TEP that a packet is for", inPacket("destination")),
      shall(
        "5.1.2",
        "The Protocol ID marks the protocol's packets",
        inPacket("protocolId"),
        ...discards.otherProtocol,
      ),
      shall(
        "5.1.7",
        "The Channel Number names the packet's channel",
        inPacket("channel"),
        ...discards.otherChannel,
      ),
    ),
    shall("5.1.3", "The Source Address names the sender", inPacket("source")),
    shall("5.1.4", "Place of the Packet Control byte", inPacket("userBits packetType", n.bare)),
    shall("5.1.4.1", "The user-defined bits are zero", inPacket("userBits")),
    shall("5.1.4.2", "The codes of the Packet Types", ...n.types, ...discards.misplaced),
    shall("5.1.5", "High byte of the payload's length", inPacket("lengthMsb"), ...n.longPayload),
    shall(
      "5.1.6",
      "Low byte of the payload's length",
      inPacket("lengthLsb"),
      inPacket("lengthLsb", n.traffic),
    ),
    shall("5.1.8", "Place and range of the Sequence Number", ...n.highNumber),
    shall(
      "5.2.1",
      "Data and Urgent Message packets carry 1 to 65520 bytes",
      n.carrying("a packet carries data", () => true),
      n.carrying("a packet carries 1 octet", (length) => length === 1),
      n.carrying("a packet carries 65520 octets", (length) => length === 65_520),
      ...own.urgentData,
    ),
    shall("5.2.2", "ACKs and Resets have no payload", inPacket("data", n.bare)),
    untestable(
      "6",
      "A host's channels are listed in tables",
      "It binds the host; an adapter is given its one channel by reset",
    ),
    shall(
      "6.1",
      "A TEP follows its parameters",
      ...configured(n),
      working(n.traffic, "channel", 0),
      working(n.traffic, "channel", 255),
      ...(own.parameters ?? []),
    ),
    shall(
      "6.2",
      "The states Closed, Enabled and Open",
      { cells: "CLOSED E1" },
      { cells: "CLOSED", shows: /^unexpected/ },
      { cells: "CLOSED ENABLED OPEN", shows: WRONG_STATE },
      ...own.states,
    ),
    shall("7.1", "A TEP starts Closed", { cells: own.closed, when: justInitialised, shows: /^unexpected/ }),
    untestable("7.3", "A connection exists when both TEPs are Open", BOTH_ENDS),
  ];
}

const SEND_RESET = "Send the reset command, and start its timer";

/** A timer's generation counts the expiries before it, of which Data may have had one more than Maximum Retries. */
const pastTheLimit = when(
  "a Reset has been sent again more often than Maximum Retries",
  ({ from, step }) => step.generation > 2 * from.vars.maxRetries + 1,
);

export function grddpTxRequirements(): Requirement<Sender>[] {
  const n = sending(
    {
      states: "ENABLED OPEN",
      tellingState: "ENABLED",
      send: "OPEN/E2",
      urgent: "OPEN/E3",
      inError: "E4",
      foreign: "E5",
      commandAck: "E6",
      strayAck: "E7",
      oldestAck: "OPEN/E8",
      earlyAck: "OPEN/E9",
      resetRetry: "ENABLED/E10",
      dataRetry: "OPEN/E11",
      exhausted: "OPEN/E13",
      commands: ["CLOSED/E1"],
    },
    true,
  );
  return inOrder<Sender>(
    ...ofBoth(n, {
      errors: [{ cells: "ENABLED/E4 OPEN/E4" }],
      urgentData: [inPacket("data", "OPEN/E3")],
      parameters: n.retryCounts,
      states: [{ cells: "ENABLED/E6 ENABLED/E7" }, { cells: "CLOSED/E1", shows: /^missing packet reset/ }],
      closed: "CLOSED/E2 CLOSED/E3 CLOSED/E6",
    }),
    untestable("4.1.3", "Data of several channels leaves in the order of its queue", ONE_CHANNEL),
    untestable("4.1.4", "Urgent Messages of several channels leave in the order of their queue", ONE_CHANNEL),
    ...dutyOf<Sender>(
      "response",
      prescribed("4.2", "The host is told truly what has been taken and acknowledged", ...n.answers),
    ),
    shall("4.2.5", "Data is sent again when its ACK is overdue", ...n.retransmission),
    shall("7.2", "On becoming Enabled, a Reset is sent and timed", ...n.opening),
    shall("7.2.1", "The ACK of a Reset stops its timer", ...n.resetTimerStops),
    shall("7.2.2", "A Reset is sent again when its ACK is overdue", ...n.resetRetries),
    shall("7.5.1", "A Transmit TEP sends no ACK", ...n.noAck),
    shall("7.5.2", "Data is numbered from the transmit window", ...n.allocation),
    shall("7.5.3", "A Reset is numbered 0", ...n.commandNumbers, inPacket("sequence", "ENABLED/E10")),
    shall("7.5.4", "The transmit window is a run of consecutive numbers", ...n.window),
    shall("7.5.5", "No Data is sent beyond the window", ...n.windowLimit),
    shall("7.5.6", "After a reset the transmit window starts at 1", ...n.windowStart),
    shall("7.5.7", "The ACK of its oldest packet advances the window", ...n.windowAdvance),
    shall("7.5.8", "Overdue Data is sent again unchanged, up to Maximum Retries", ...n.limitedRetries, {
      cells: "OPEN/E12",
      shows: /^unexpected packet data/,
    }),
    shall("7.5.9", "Running out of retries resets the channel", ...n.retryReset),
    untestable(
      "7.5.10",
      "The timeout runs from a packet's last byte",
      "An adapter's packets take no time to send",
    ),
    shall(
      "7.5.11",
      "A Reset waits until no timer runs",
      { cells: "OPEN/E12" },
      { cells: "OPEN/E12", shows: /^unexpected packet reset/ },
    ),
    shall("7.5.11.1", "The last expiry of a Data packet's timer brings a Reset", {
      cells: "OPEN/E13",
      action: SEND_RESET,
      shows: /^missing packet reset/,
    }),
    ...dutyOf<Sender>(
      "resetReport",
      shall("7.5.11.2", "The host is told of that Reset", { action: "Report the reset" }),
    ),
    shall(
      "7.5.11.3",
      "After that Reset the TEP is Enabled",
      { cells: "OPEN/E13", action: "Notify ENABLED" },
      { cells: "OPEN/E13", shows: WRONG_STATE },
    ),
    shall(
      "7.5.11.4",
      "A Reset is sent again without limit",
      { cells: "ENABLED/E10", shows: /missing packet reset/ },
      { cells: "ENABLED/E10", when: pastTheLimit, shows: /missing packet reset/ },
    ),
    ...dutyOf<Sender>(
      "urgent",
      shall("7.5.12", "An Urgent Message goes once, at once, and outside the window", ...n.urgent),
    ),
  );
}

export function grddpRxRequirements(): Requirement<Receiver>[] {
  const n = receiving(
    {
      states: "ENABLED OPEN",
      tellingState: "OPEN",
      inError: "E2",
      foreign: "E3",
      commands: "ENABLED/E4 OPEN/E4",
      urgent: "OPEN/E5",
      expected: "OPEN/E6",
      early: "OPEN/E7",
      duplicate: "OPEN/E8",
      outside: "OPEN/E9",
      acknowledged: cellsOf("OPEN", "E6 E7 E8 E9"),
    },
    true,
  );
  return inOrder<Receiver>(
    ...ofBoth(n, {
      urgentData: [{ output: "urgent", fields: "data" }],
      states: [{ cells: cellsOf("ENABLED", "E4 E5 E6 E7 E9") }],
      closed: "CLOSED/E4",
    }),
    shall("4.2.3", "Data is delivered in order, without gaps or repeats", ...n.ordering),
    shall("4.2.4", "Each intact Data packet is acknowledged", ...n.dataAcks),
    shall("7.4.1", "A Receive TEP sends no Data", { shows: /^unexpected packet data/ }),
    shall("7.4.2", "A Receive TEP sends no Urgent Message", { shows: /^unexpected packet urgent/ }),
    shall("7.4.3", "A Receive TEP sends no Reset", { shows: /^unexpected packet reset/ }),
    shall("7.4.4", "The receive window decides which Data is kept", ...n.window),
    shall("7.4.5", "Where the receive window starts and ends", ...n.windowRange),
    shall("7.4.6", "The expected packet advances the window", ...n.windowAdvance),
    shall("7.4.7", "Intact Data and Resets are acknowledged", ...n.allAcks),
    ...dutyOf<Receiver>("crc", shall("7.4.8", "A damaged packet is discarded without an ACK", ...n.errors)),
    shall("7.4.9", "Data outside the window is acknowledged and discarded", ...n.outside),
    shall("7.4.10", "A duplicate in the window is acknowledged and discarded", ...n.duplicate),
    ...dutyOf<Receiver>(
      "urgent",
      shall("7.4.11", "An Urgent Message gets no ACK", ...n.urgentUnacknowledged),
      shall("7.4.12", "Urgent Messages are delivered as they come, whatever their numbers", ...n.urgentOrder),
      shall("7.4.13", "An Urgent Message overtakes Data that is pending", ...n.urgentFirst),
    ),
    shall("7.4.14", "A Reset that is not numbered 0 is discarded", ...n.discards.numberedReset),
    shall("7.4.15", "A Reset starts the receive window at 1", ...n.windowStart),
    shall("7.4.16", "A Reset discards the packets that are pending", ...n.flush),
    ...dutyOf<Receiver>(
      "resetReport",
      shall("7.4.17", "The host is told of each Reset", { action: "Report the reset" }),
    ),
  );
}
