import type { Sender } from "../../../../machines/rddp/channel.js";
import type { Profile } from "../../../profile/profile.js";
import type { Requirement } from "../../contract/requirements.js";
import { dutyOf, prescribed, shall, untestable } from "../../requirements.js";
import { ifUrgent, ofBoth, STATES, sendsUrgent } from "./jrddp.js";
import { cellsOf, inOrder, inPacket, quietIn, WRONG_STATE } from "./needs.js";
import { request, type SenderCells, sending, when } from "./sending.js";

const CELLS: SenderCells = {
  states: STATES,
  tellingState: "ENABLED",
  send: "OPEN/E3",
  urgent: "OPEN/E4",
  inError: "E5",
  foreign: "E6",
  commandAck: "E7",
  strayAck: "E8",
  oldestAck: "OPEN/E9",
  earlyAck: "OPEN/E10",
  resetRetry: "ENABLED/E11",
  dataRetry: "OPEN/E13",
  exhausted: "OPEN/E14",
  commands: ["CLOSED/E1", "ENABLED/E2", "OPEN/E2"],
};

const CLOSES = "ENABLED/E2 OPEN/E2";
const NEW_DATA = "OPEN/E3 OPEN/E9";

const fragmented = request(
  "OPEN/E3",
  "a buffer needs several packets",
  (length, vars) => length > vars.maxDataLength,
);
const inThree = request(
  "OPEN/E3",
  "three packets of one buffer go at once",
  (length, { maxDataLength, window, outstanding }) =>
    length === 3 * maxDataLength && window >= 3 && outstanding.length === 0,
);
const longest = request(
  "OPEN/E3",
  "the buffer is the longest that was agreed",
  (length, { channel }) => length === channel.maxSduLength,
);
const narrowedAndFull = when(
  "data waits because a window that the ACK narrowed is full",
  ({ step: { vars } }) => vars.window < vars.channel.window && vars.queue.length > 0,
);
const narrows = when("the ACK narrows the window", ({ step: { vars } }) => vars.window < vars.channel.window);
const withDataOutstanding = when("DATA is outstanding", ({ from }) => from.vars.outstanding.length > 0);

export function jrddpTxRequirements(profile: Profile): Requirement<Sender>[] {
  const n = sending(CELLS, sendsUrgent(profile));
  const requests = sendsUrgent(profile) ? "E3 E4" : "E3";
  const closed = cellsOf("CLOSED", `E2 ${requests} E5 E6 E7 E8`);
  return inOrder<Sender>(
    ...ofBoth(n, {
      prefix: "txPrefix",
      errors: [{ cells: cellsOf(STATES, "E5") }],
      urgent: [{ cells: "OPEN/E4", shows: /^missing packet urgent/ }, inPacket("data", "OPEN/E4")],
      fragments: [
        ...[fragmented, inThree, longest].map((need) => ({ ...need, fields: "data flags" })),
        inPacket("data flags", "OPEN/E9"),
      ],
      flags: [inPacket("flags", NEW_DATA), { ...inThree, fields: "flags" }],
      parameters: n.retryCounts,
      states: [
        { cells: `${closed} E2 ENABLED/E7 ENABLED/E8 ${cellsOf("CLOSING", `${requests} E7 E8 E12`)}` },
        { cells: closed, shows: /^unexpected/ },
        { cells: `CLOSED/E1 ${CLOSES}`, shows: /^missing packet/ },
        { cells: "E7 E12 E14", shows: WRONG_STATE },
        { cells: "OPEN/E2", when: withDataOutstanding, shows: /unexpected packet data/ },
      ],
      closed: "CLOSED/E3 CLOSED/E7",
      augmented: "CLOSED/E1",
      standard: ["OPEN/E3", CLOSES],
      negotiation: [
        { cells: NEW_DATA, when: narrowedAndFull, shows: /^unexpected packet data/ },
        { cells: "ENABLED/E7", when: narrows, shows: /later unexpected packet data/ },
      ],
    }),
    ...dutyOf<Sender>(
      "response",
      prescribed("3.2", "The host is told truly what has been taken and acknowledged", ...n.answers),
    ),
    shall("3.2.5", "DATA is sent again when its ACK is overdue", ...n.retransmission),
    shall("5.3.1", "On becoming ENABLED, an OPEN/RESET is sent and timed", ...n.opening),
    shall(
      "5.3.2",
      "On becoming CLOSING, a CLOSE is sent and timed",
      { cells: CLOSES, shows: /^missing packet close|does not start the timer/ },
      { cells: "CLOSING/E11", shows: /does not start the timer/ },
    ),
    shall("5.3.3", "The ACK of a CONTROL packet stops its timer", ...n.resetTimerStops, {
      cells: "CLOSING/E7",
      shows: /does not cancel the|later unexpected packet close/,
    }),
    shall(
      "5.3.4",
      "A CONTROL packet is sent again when its ACK is overdue",
      ...n.resetRetries,
      { cells: "CLOSING/E11" },
      { cells: "CLOSING/E11", shows: /missing packet close/ },
      { cells: `${CLOSES} CLOSING/E11`, shows: /starts a timer that/ },
      { when: quietIn("CLOSING", true), shows: /^unexpected packet close/ },
    ),
    shall("5.6.1", "A Transmit TEP sends no ACK", ...n.noAck),
    shall("5.6.2", "DATA is numbered from the transmit window", ...n.allocation),
    shall("5.6.3", "CONTROL packets are numbered 0", ...n.commandNumbers, inPacket("sequence", "E11")),
    shall("5.6.4", "The transmit window is a run of consecutive numbers", ...n.window),
    shall("5.6.5", "No DATA is sent beyond the window", ...n.windowLimit),
    shall("5.6.6", "After a reset the transmit window starts at 1", ...n.windowStart),
    shall("5.6.7", "The ACK of its oldest packet advances the window", ...n.windowAdvance),
    shall("5.6.8", "Overdue DATA is sent again unchanged, up to Maximum Retries", ...n.limitedRetries),
    shall("5.6.9", "Running out of retries resets the channel", ...n.retryReset, { cells: "ENABLED/E12" }),
    untestable(
      "5.6.10",
      "The timeout runs from a packet's last byte",
      "An adapter's packets take no time to send",
    ),
    ...ifUrgent<Sender>(
      shall("5.6.11", "An URGENT packet goes once, at once, and outside the window", ...n.urgent),
    ),
  );
}
