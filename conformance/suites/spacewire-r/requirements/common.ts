import type { End } from "../../../../machines/spacewire-r/channel.js";
import type { Types } from "../../../../machines/table/table.js";
import type { Profile } from "../../../profile/profile.js";
import type { Need, Requirement } from "../../contract/requirements.js";
import { dutyOf, prescribed, shall, unlessProfile, untestable } from "../../requirements.js";
import * as n from "./needs.js";
import { bitOrder, packetRows } from "./packet.js";

type Tep = n.Tep;
type Row = Requirement<Tep>;

/** A clause that has no "shall" for a TEP, and that no test can show. */
function noted(clause: string, subject: string, reason: string): Row {
  return { ...untestable<Tep>(clause, subject, reason), lacksShall: true };
}

function primitive(clause: string, name: string, rest: string): Row {
  return untestable(
    clause,
    `${name} and its parameters`,
    `It names the channel, and an adapter serves only one; the rest is tested under ${rest}`,
  );
}

function channelControl(end: End): Row[] {
  const notified = (cells: string): Need<Tep> => ({ cells, output: "channel", fields: "state" });
  const [opening, closing, closed] =
    end === "tx" ? ["ENABLED/E7", "OPEN/E2", "CLOSING/E7"] : ["ENABLED/E5", "OPEN/E8", "CLOSING/E27"];
  return [
    noted("3.2.2.1", "A directive or notification names its channel", n.ONE_CHANNEL),
    prescribed("3.2.2.2", end === "tx" ? "The directives are Open and Close" : "The directive is Open", {
      cells: end === "tx" ? "CLOSED/E1 OPEN/E2" : "CLOSED/E1",
      shows: /ignores the input/,
    }),
    ...dutyOf<Tep>(
      "channel",
      // Elsewhere a wrong name is more likely a true report of a wrong transition.
      prescribed(
        "3.2.2.3",
        "A notification names the new state",
        notified(opening),
        ...["CLOSED/E1", closing, closed].map((cells) => n.shownBy(notified(cells))),
      ),
    ),
    primitive("3.2.3.2", "ChannelControl.request", "3.2.2.2"),
    primitive("3.2.3.3", "ChannelControl.indication", "3.2.2.3"),
  ];
}

const sdu = noted("3.3.2.1", "An SDU is whole octets, up to the project's maximum", n.BINDS_PROJECT);
const sduChannel = noted("3.3.2.3", "An SDU is sent on the channel that is named", n.ONE_CHANNEL);
const response = (fields: string, cells: string): Need<Tep> => ({ cells, output: "response", fields });

const sending: Row[] = [
  sdu,
  prescribed(
    "3.3.2.2",
    "A notification carries the SDU ID of its request",
    response("id", "E3 E4"),
    n.shownBy(response("id", "E10 E11")),
    n.shownBy(response("id", "E18")),
  ),
  sduChannel,
  ...dutyOf<Tep>(
    "accept reject confirm failure",
    prescribed(
      "3.3.2.4",
      "A transfer is notified as accepted, rejected, confirmed or failed",
      response("result", "E10 E11"),
      response("result", "E18"),
      n.shownBy(response("result", "OPEN/E3")),
      n.shownBy(response("result", "E4")),
    ),
  ),
  ...dutyOf<Tep>(
    "reject tooLong notOpen",
    prescribed(
      "3.3.2.5",
      "A rejection says that the SDU is too long or the channel not open",
      response("reason", "OPEN/E4"),
      response("reason", "CLOSED/E3 ENABLED/E3 CLOSING/E3"),
    ),
  ),
  primitive("3.3.3.2", "DataTransfer.request", "4.4.2"),
  primitive("3.3.3.3", "DataTransferNotify.indication", "3.3.2"),
];

const receiving: Row[] = [sdu, sduChannel, primitive("3.3.3.4", "DataTransfer.indication", "4.5.4")];

const node: Row[] = [
  untestable("4.6.1", "A node multiplexes and de-multiplexes its channels", n.ONE_CHANNEL),
  untestable(
    "4.6.2",
    "Packets leave by the priority of their channel, then of their type",
    "An adapter serves one channel on a link that is never busy, so no packet waits for another",
  ),
  untestable("4.6.3", "A packet goes to the channel that it names", n.ONE_CHANNEL),
  noted(
    "5",
    "The project states the parameters of each channel in table 5-1",
    "It binds the project's documents",
  ),
];

/** 4.4.1 and 4.5.1 */
function options(end: End, profile: Profile): Row[] {
  const needs = n.unusedOptions(end, profile);
  return unlessProfile(
    () => (needs.length > 0 ? undefined : "the profile always uses flow control and the peer's heartbeat"),
    shall(
      end === "tx" ? "4.4.1" : "4.5.1",
      "Packets of an option that is not used are not processed",
      ...needs,
    ),
  );
}

/** The rows of a TEP's own procedures, amid those that both TEPs have. */
export function amidCommonRows<T extends Types & Tep>(
  end: End,
  profile: Profile,
  procedures: readonly Requirement<T>[],
): Requirement<T>[] {
  return [
    bitOrder,
    ...channelControl(end),
    ...(end === "tx" ? sending : receiving),
    noted("4.1", "The protocol is its packets and its procedures", "It only introduces 4.2 to 4.6"),
    ...packetRows(end, profile),
    untestable("4.3", "Each TEP of a node has its own procedures", n.ONE_CHANNEL),
    ...options(end, profile),
    ...procedures,
    ...node,
  ];
}
