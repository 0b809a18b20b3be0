import { outstandingData, windowStart } from "../../../machines/reliable/send-window.js";
import type { Receiving, Sending } from "../../../machines/reliable/vocabulary.js";
import type { Types } from "../../../machines/table/table.js";
import type { Observable, Vocabulary } from "../contract/vocabulary.js";
import type { Fields } from "../contract/wire.js";

type Sender = Types & { vars: Sending };
type Receiver = Types & { vars: Receiving };

const HEADER = {
  destination: "the destination address is another's",
  source: "the source address is another's",
  protocolId: "the protocol ID is another",
  version: "the version number is wrong",
  channel: "the channel number is another",
  spare: "a reserved bit is set",
};

/** The checks that every packet must pass. */
export function packetChecks<T extends Types>(): Observable<T, boolean>[] {
  const check = (name: string, fails: (packet: Fields) => boolean): Observable<T, boolean> => ({
    name,
    of: (_, input) => input.type === "packet" && fails(input),
  });
  const inHeader = Object.entries(HEADER).map(([field, name]) =>
    check(name, (packet) => packet.damage === undefined && packet[field] !== undefined),
  );
  return [
    check("the CRC is wrong", ({ damage }) => damage === "wrong CRC"),
    check("the packet's length is wrong", ({ damage }) => damage !== undefined && damage !== "wrong CRC"),
    ...inHeader,
    check(
      "a packet without data has Sequence Flags other than 11",
      ({ damage, packetType, flags }) => !damage && packetType !== "data" && flags !== undefined,
    ),
  ];
}

export const senderVocabulary = {
  corners: [
    {
      name: "the window passes Sequence Number 255",
      of: ({ vars }) => windowStart(vars) + vars.window > 255 || windowStart(vars) === 0,
    },
  ],
  quantities: [
    { name: "the number of outstanding packets", of: ({ vars }) => vars.outstanding.length },
    {
      name: "a packet is acknowledged and an earlier one is not",
      of: ({ vars }) => outstandingData(vars).length < ((vars.lastSent + 1 - windowStart(vars)) & 0xff),
    },
    { name: "segments are waiting", of: ({ vars }) => vars.queue.length > 0 },
    { name: "the start of the window", of: ({ vars }) => windowStart(vars) },
    {
      name: "the number of octets after the last full segment",
      of: ({ vars }, { type, data }) =>
        type === "send" ? (String(data).length / 2) % vars.maxDataLength : undefined,
    },
  ],
  bounds: ["window", "maxRetries", "maxSduLength"],
  variables: {
    lastSent: "the Sequence Number",
    queue: "the segments that wait",
    outstanding: "the outstanding packets",
  },
} satisfies Vocabulary<Sender>;

export const receiverVocabulary = {
  corners: [
    {
      name: "the packet's number and the start of the window lie on either side of the wrap",
      of: ({ vars }, { packetType, sequence }) =>
        packetType === "data" && Math.abs(Number(sequence) - vars.expected) > 128,
    },
  ],
  quantities: [
    { name: "the start of the window", of: ({ vars }) => vars.expected },
    { name: "the number of packets held", of: ({ vars }) => vars.received.length },
    {
      name: "the packet's distance from the start of the window",
      of: ({ vars }, { packetType, sequence }) =>
        packetType === "data" ? (Number(sequence) - vars.expected) & 0xff : undefined,
    },
  ],
  counters: { expected: 256 },
  bounds: ["window", "maxRetries"],
  variables: {
    expected: "the start of the window",
    received: "the packets held",
    data: "the partial SDU",
  },
} satisfies Vocabulary<Receiver>;
