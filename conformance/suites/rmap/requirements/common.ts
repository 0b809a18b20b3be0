import { OPERATIONS, supports } from "../../../../machines/rmap/rmap-target/characteristics.js";
import type { Profile } from "../../../profile/profile.js";
import { allOf, asEvidence, dutyOf, shall, unlessProfile, untestable } from "../../requirements.js";
import { characteristicsOf } from "../characteristics.js";
import * as c from "./circumstances.js";
import * as n from "./command-needs.js";
import * as flaws from "./flaws.js";
import { BINDS_INITIATOR, replyLength } from "./formats.js";
import {
  hasAddressing,
  ifSupported,
  type Kind,
  type Needed,
  READ,
  RMW,
  type Row,
  supportedKinds,
  UNVERIFIED,
  VERIFIED,
  WRITE,
} from "./kinds.js";
import * as r from "./reply-needs.js";
import { DAMAGED, MISHANDLED, MISREAD, NO_REPLY, WRONG_STATUS } from "./signs.js";

const ANY = undefined;

/** The needs of each kind of command that the profile supports. */
type Each = (needs: (kind: Kind) => Needed | readonly Needed[]) => Needed[];

const ifRead =
  (needs: (kind: Kind) => Needed | readonly Needed[]) =>
  (kind: Kind): Needed | readonly Needed[] =>
    kind === WRITE ? [] : needs(kind);

function fields(each: Each): Row[] {
  const lengths = asEvidence(...each(n.dataLength));
  const wrongDataCrc = each(ifRead((kind) => r.ofResult(kind, "dataCrc")));
  const dataCrc = [...wrongDataCrc, ...each(n.dataCrc)];
  const headerCrc = r.damage(ANY, "Header CRC");
  const crc = [headerCrc, ...wrongDataCrc, ...asEvidence(...each(n.headerCrc), ...each(n.dataCrc))];
  const checked = [{ cells: "E4", shows: MISREAD }, ...each(n.dataCrc)];
  return [
    ...dutyOf(
      "addressCheck",
      shall(
        "5.1.2a",
        "The Target Logical Address is one octet that names the target",
        ...each(n.logicalAddress),
      ),
    ),
    ...dutyOf(
      "protocolCheck",
      shall("5.1.3a", "The Protocol Identifier has 8 bits", n.wholeProtocolId),
      shall(
        "5.1.3b",
        "The Protocol Identifier is 1",
        ...each(n.protocolId),
        r.damage(ANY, "Protocol Identifier"),
      ),
    ),
    shall(
      "5.1.4.1a",
      "Parts of the Instruction field",
      ...r.instruction(ANY),
      ...each(n.commandCode),
      ...each(n.packetType),
    ),
    shall(
      "5.1.4.2a",
      "The Packet Type tells commands from replies",
      r.field(ANY, "packetType"),
      ...each(n.packetType),
    ),
    shall(
      "5.1.4.3a",
      "The Command field names the command, in its reply too",
      r.field(ANY, "code"),
      ...each(n.commandCode),
      ...each(n.everyCode),
    ),
    shall(
      "5.1.4.3b",
      "The meaning of each command code",
      { cells: "E7", shows: MISREAD },
      ...each(n.commandCode),
      ...n.invalidCodes,
      ...each(n.everyCode),
    ),
    shall(
      "5.1.4.4a",
      "The Reply Address Length, which a reply repeats",
      ...r.replyAddressLength(ANY),
      ...r.sizes(ANY),
    ),
    ...dutyOf("authorisation", shall("5.1.5a", "The Key is one octet, which must match", ...each(n.key))),
    shall(
      "5.1.6a",
      "The Reply Address is the reply's route, in 0, 4, 8 or 12 octets",
      ...r.path(ANY),
      ...r.sizes(ANY),
    ),
    shall("5.1.6b", "The Reply Address Length gives its size", ...r.sizes(ANY)),
    shall("5.1.6c", "Leading zeros of the Reply Address are skipped", r.zerosSkipped(ANY)),
    shall("5.1.6d", "A Reply Address of zeros gives one zero", r.zeroSent(ANY)),
    shall("5.1.6e", "All that follows the leading zeros leads the reply", ...r.restSent(ANY)),
    shall(
      "5.1.6f",
      "A Reply Address holds path and regional addresses",
      r.logicalPath(ANY),
      ...asEvidence(...r.sizes(ANY)),
    ),
    untestable("5.1.6h", "Routing by one logical address needs no Reply Address", BINDS_INITIATOR),
    shall(
      "5.1.7a",
      "The Initiator Logical Address is one octet that names the initiator",
      ...r.initiator(ANY),
    ),
    shall("5.1.8a", "The Transaction Identifier has 16 bits", ...r.transaction(ANY)),
    shall("5.1.8b", "A reply repeats the Transaction Identifier", ...r.transaction(ANY)),
    shall("5.1.8c", "The Transaction Identifier's high octet comes first", ...r.transactionOrder),
    shall("5.1.9a", "The Extended Address is the top octet of 40 bits", ...each(n.extendedAddress)),
    shall("5.1.10a", "The Address is the other 32 bits", ...each(n.address)),
    shall("5.1.10b", "The Address's high octet comes first", ...asEvidence(...each(n.address))),
    shall(
      "5.1.11a",
      "The Data Length has 24 bits, and counts the octets of data",
      ...each(ifRead(replyLength)),
      ...each(n.dataLength),
    ),
    shall(
      "5.1.11b",
      "The Data Length's high octet comes first",
      ...each(ifRead((kind) => r.ofResult(kind, "length", flaws.firstOctetOf("length", 3)))),
      ...lengths,
      ...each((kind) => n.executed(kind)),
    ),
    shall(
      "5.1.12a",
      "The Header CRC covers the header, without the route",
      headerCrc,
      ...r.routed(ANY),
      ...asEvidence(...each(n.headerCrc)),
    ),
    shall(
      "5.1.13a",
      "The Data field holds what is written or read",
      ...each((kind) => (kind === WRITE ? n.stored(kind) : n.fetched(kind))),
    ),
    ...ifSupported(
      RMW,
      shall("5.1.14a", "The Mask field holds the mask of a read-modify-write", ...n.modified),
    ),
    shall("5.1.15a", "The Data CRC covers the data and any mask", ...dataCrc),
    shall("5.1.16a", "A reply's route is made from the Reply Address", ...r.route(ANY)),
    shall("5.1.17a", "The Status is one octet, with a defined code", ...r.knownStatus(ANY)),
    shall("5.2a", "Header CRC and Data CRC are made alike", ...wrongDataCrc, ...asEvidence(...crc)),
    shall("5.2b", "The code and polynomial of the CRC", ...crc),
    shall("5.2c", "How the CRC is made, and the order of its bits", ...crc),
    shall("5.2d", "A CRC that differs from the one computed is an error", ...checked),
    shall("5.2e", "A remainder other than zero is an error", ...checked),
    shall("5.2f", "The Data CRC of no data is 0", r.emptyDataCrc),
    shall(
      "5.2g",
      "The CRC is of the packet's octets, and not of the bits on the link",
      ...asEvidence(...crc),
    ),
  ];
}

const surplus = c.command(
  "there is too much data as well",
  ({ rest, length }) => rest.length > 2 * (length + 1),
);

function statusCodes(each: Each): Row[] {
  return [
    shall(
      "5.6.1a",
      "No reserved status code is sent",
      ...r.knownStatus(ANY),
      ...asEvidence(r.everyErrorCode),
    ),
    shall("5.6.1b", "Success has the status 0", ...each(r.success)),
    shall(
      "5.6.1c",
      "Each error has a code that fits it",
      r.everyErrorCode,
      ...each(r.errorCode),
      ...each(r.refusals),
    ),
    shall("5.6.1d", "Of several errors, any one is reported", {
      cells: "E12",
      when: allOf(surplus, flaws.wrongErrorCode),
      shows: WRONG_STATUS,
      unless: DAMAGED,
    }),
  ];
}

function unlessPartial(profile: Profile): string | undefined {
  const isWhole =
    OPERATIONS.every((operation) => supports(characteristicsOf(profile), operation)) &&
    [VERIFIED, UNVERIFIED, READ].every((kind) => hasAddressing(profile, kind, "single")) &&
    [VERIFIED, UNVERIFIED, READ, RMW].every((kind) => hasAddressing(profile, kind, "incrementing"));
  return isWhole ? "the target supports every command code" : undefined;
}

/** The last of these answers for a fault that no other clause does, such as a crash where no reply is due. */
const commandsAnswered: Needed[] = [
  { cells: "E44 E45 E46", when: c.asksForReply, shows: NO_REPLY },
  { when: c.arrives },
];
const repliesDropped: Needed = { cells: "E2", shows: MISHANDLED };

const SUBSET =
  "It also takes in clause 5 of ECSS-E-ST-50-51, which is not tested; the rest has rows of its own";
const SUPPLIER = "It asks the supplier for a document";

const conformance: Row[] = [
  untestable(
    "5.7.1.1a",
    "A node is an initiator, a target or both",
    "It only names the kinds of node; a target's duties have rows of their own",
  ),
  shall("5.7.1.3a", "A target takes commands, and sends replies", ...commandsAnswered),
  shall("5.7.1.3b", "A node that is only a target discards replies", repliesDropped),
  ...unlessProfile(
    unlessPartial,
    shall("5.7.2b", "What is not supported is not executed", {
      cells: "E14",
      when: allOf(c.isUnsupported, flaws.wrongSuccess),
      shows: /^field packet status|^later/,
      unless: DAMAGED,
    }),
    shall("5.7.2c", "It is answered as not implemented or not authorised", {
      cells: "E14",
      when: allOf(c.isUnsupported, c.asksForReply),
      shows: /^field packet status|^missing/,
      unless: DAMAGED,
    }),
  ),
  shall("5.8.2.1a", "The claim to be a target only", repliesDropped, ...commandsAnswered),
  ...ifSupported(
    WRITE,
    untestable("5.8.2.3a", "The claim to support the write command", SUBSET),
    untestable("5.8.2.3b", "The table of write characteristics", SUPPLIER),
  ),
  ...ifSupported(
    READ,
    untestable("5.8.2.4a", "The claim to support the read command", SUBSET),
    untestable("5.8.2.4b", "The table of read characteristics", SUPPLIER),
  ),
  ...ifSupported(RMW, untestable("5.8.2.5a", "The claim to support the read-modify-write command", SUBSET)),
];

/** The clauses for all kinds of command: 5.1, 5.2 and 5.6 to 5.8. */
export function common(profile: Profile): Row[] {
  const each: Each = (needs) => supportedKinds(profile).flatMap((kind) => needs(kind));
  return [...fields(each), ...statusCodes(each), ...conformance];
}
