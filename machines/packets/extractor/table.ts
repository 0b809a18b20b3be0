import { vocabulary } from "../../table/cells.js";
import type { Table } from "../../table/table.js";
import * as a from "./actions.js";
import * as c from "./conditions.js";
import type { PacketExtractor } from "./variables.js";

const { stay, either } = vocabulary<PacketExtractor>();

/**
 * Derived from 5.4.6 of ECSS-E-ST-50-04C. Clauses marked SP are of CCSDS 133.0-B-1, and EP of 133.1-B-3.
 * The event numbers are ours, and stay as they are.
 */
export const packetExtractorTable: Table<PacketExtractor> = {
  name: "packet-extractor",
  title: "Packet extractor",
  states: { READY: "Ready" },
  initial: "READY",
  inputs: { unit: "Data unit, or the rest of one" },
  defaults: { parameters: {}, options: { idlePackets: "discard" } },
  variables: () => ({ counts: [] }),
  rows: {
    E1: {
      on: "unit",
      when: [c.whole, c.spacePacket, c.userApid, c.inSequence],
      clause: "5.4.6, SP 4.1.2.5",
      READY: stay(a.recordCount, a.deliver, a.readOn),
    },
    E2: {
      on: "unit",
      when: [c.whole, c.spacePacket, c.userApid, c.outOfSequence],
      clause: "SP 4.1.2.4.3, SP 4.4.2",
      READY: stay(a.reportGap, a.recordCount, a.deliver, a.readOn),
    },
    E3: {
      on: "unit",
      when: [c.whole, c.spacePacket, c.idleApid],
      clause: "SP 4.1.2.3.4",
      READY: either(c.deliversIdle, stay(a.deliver, a.readOn), stay(a.readOn)),
    },
    E4: {
      on: "unit",
      when: [c.whole, c.encapsulationPacket, c.userProtocol],
      clause: "5.4.6, EP 4.1.2",
      READY: stay(a.deliver, a.readOn),
    },
    E5: {
      on: "unit",
      when: [c.whole, c.encapsulationPacket, c.idleProtocol],
      clause: "EP 4.1.2.3, EP 4.1.2.4",
      READY: either(c.deliversIdle, stay(a.deliver, a.readOn), stay(a.readOn)),
    },
    E6: { on: "unit", when: [c.damaged], clause: "5.4.6", READY: stay(a.discardRest) },
  },
};
