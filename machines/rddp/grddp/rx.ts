import { notApplicable, vocabulary } from "../../table/cells.js";
import type { Table } from "../../table/table.js";
import { type GrddpState, grddpDefaults, type Receiver, receiverVariables } from "../channel.js";
import * as c from "../receiver.js";

const { stay, to, either, ignore } = vocabulary<Receiver<GrddpState>>();

/** Derived from 7.4 of GRDDP, April 2006. The event numbers are ours, and stay as they are. */
export const grddpRxTable: Table<Receiver<GrddpState>> = {
  name: "grddp-rx",
  title: "GRDDP Receive TEP",
  states: { CLOSED: "Closed", ENABLED: "Enabled", OPEN: "Open" },
  initial: "CLOSED",
  inputs: { open: "Open directive", packet: "Packet arrives" },
  defaults: {
    parameters: grddpDefaults,
    options: { reflectedCrc: false, secondOpenInOpen: "ignore", otherDestination: "discard" },
  },
  variables: receiverVariables("grddp"),
  rows: {
    E1: {
      on: "open",
      when: [],
      clause: "6.2, 7.1",
      CLOSED: to("ENABLED", c.notify("ENABLED")),
      ENABLED: ignore,
      OPEN: either(
        c.restarts("secondOpenInOpen"),
        to("ENABLED", c.discardPending, c.notify("ENABLED")),
        ignore,
      ),
    },
    E2: {
      on: "packet",
      when: [c.inError],
      clause: "7.4.8, 7.4.14, 4.2.1",
      clauses: { CLOSED: "6.2" },
      CLOSED: stay(c.discard),
      ENABLED: stay(c.discard),
      OPEN: stay(c.discard),
    },
    E3: {
      on: "packet",
      when: [c.foreign],
      clause: "4.1.1",
      clauses: { CLOSED: "6.2" },
      CLOSED: stay(c.discard),
      ENABLED: stay(c.discard),
      OPEN: stay(c.discard),
    },
    E4: {
      on: "packet",
      when: [c.resetCommand],
      clause: "7.4.7, 7.4.15, 7.4.16, 7.4.17",
      clauses: { CLOSED: "6.2" },
      CLOSED: stay(c.discard),
      ENABLED: to("OPEN", c.resetWindow, c.acknowledge, c.reportReset, c.notify("OPEN")),
      OPEN: stay(c.resetWindow, c.acknowledge, c.reportReset),
    },
    E5: {
      on: "packet",
      when: [c.urgent],
      clause: "7.4.11, 7.4.12, 7.4.13",
      clauses: { CLOSED: "6.2" },
      CLOSED: stay(c.discard),
      ENABLED: stay(c.mayDeliverUrgent),
      OPEN: stay(c.deliverUrgent),
    },
    E6: {
      on: "packet",
      when: [c.data, c.inWindow, c.fresh, c.nextExpected],
      clause: "7.4.6, 7.4.7, 4.2.4",
      clauses: { CLOSED: "6.2" },
      CLOSED: stay(c.discard),
      ENABLED: stay(c.discard, c.mayAcknowledge),
      OPEN: stay(c.store, c.acknowledge, c.advanceWindow),
    },
    E7: {
      on: "packet",
      when: [c.data, c.inWindow, c.fresh, c.early],
      clause: "7.4.4, 7.4.5, 7.4.7",
      clauses: { CLOSED: "6.2" },
      CLOSED: stay(c.discard),
      ENABLED: stay(c.discard, c.mayAcknowledge),
      OPEN: stay(c.store, c.acknowledge),
    },
    E8: {
      on: "packet",
      when: [c.data, c.inWindow, c.duplicate],
      clause: "7.4.10",
      CLOSED: notApplicable,
      ENABLED: notApplicable,
      OPEN: stay(c.discard, c.acknowledge),
    },
    E9: {
      on: "packet",
      when: [c.data, c.outsideWindow],
      clause: "7.4.9",
      clauses: { CLOSED: "6.2" },
      CLOSED: stay(c.discard),
      ENABLED: stay(c.discard, c.mayAcknowledge),
      OPEN: stay(c.discard, c.acknowledge),
    },
  },
};
