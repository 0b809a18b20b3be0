import { notApplicable, vocabulary } from "../../table/cells.js";
import type { Table } from "../../table/table.js";
import { type GrddpState, grddpDefaults, type Sender, senderVariables } from "../channel.js";
import * as c from "../sender.js";

const { stay, to, either, ignore } = vocabulary<Sender<GrddpState>>();

/** Derived from 7.2 and 7.5 of GRDDP, April 2006. The event numbers are ours, and stay as they are. */
export const grddpTxTable: Table<Sender<GrddpState>> = {
  name: "grddp-tx",
  title: "GRDDP Transmit TEP",
  states: { CLOSED: "Closed", ENABLED: "Enabled", OPEN: "Open" },
  initial: "CLOSED",
  inputs: {
    open: "Open directive",
    send: "Request to transfer an SDU",
    urgent: "Request to send an urgent message",
    packet: "Packet arrives",
    timeout: "Timer expires",
  },
  defaults: {
    parameters: grddpDefaults,
    options: {
      reflectedCrc: false,
      secondOpenInEnabled: "ignore",
      secondOpenInOpen: "ignore",
      otherDestination: "discard",
    },
  },
  variables: senderVariables("grddp"),
  rows: {
    E1: {
      on: "open",
      when: [],
      clause: "6.2, 7.1, 7.2, 7.5.3",
      CLOSED: to("ENABLED", c.notify("ENABLED"), c.sendReset, c.mayReportReset),
      ENABLED: either(
        c.restarts("secondOpenInEnabled"),
        stay(c.mayNotifyEnabled, c.sendReset, c.mayReportReset),
        ignore,
      ),
      OPEN: either(
        c.restarts("secondOpenInOpen"),
        to("ENABLED", c.giveUp, c.stopTimers, c.notify("ENABLED"), c.sendReset, c.mayReportReset),
        ignore,
      ),
    },
    E2: {
      on: "send",
      when: [],
      clause: "7.5.2, 7.5.4, 7.5.5",
      CLOSED: stay(c.reject),
      ENABLED: notApplicable,
      OPEN: stay(c.accept, c.sendData),
    },
    E3: {
      on: "urgent",
      when: [],
      clause: "7.5.12",
      CLOSED: stay(c.discard),
      ENABLED: notApplicable,
      OPEN: stay(c.sendUrgent),
    },
    E4: {
      on: "packet",
      when: [c.inError],
      clause: "4.2.1",
      clauses: { CLOSED: "6.2" },
      CLOSED: stay(c.discard),
      ENABLED: stay(c.discard),
      OPEN: stay(c.discard),
    },
    E5: {
      on: "packet",
      when: [c.foreign],
      clause: "4.1.1, 7.5.1",
      clauses: { CLOSED: "6.2" },
      CLOSED: stay(c.discard),
      ENABLED: stay(c.discard),
      OPEN: stay(c.discard),
    },
    E6: {
      on: "packet",
      when: [c.ack, c.forNoData, c.numberedZero],
      clause: "7.2.1, 7.5.6",
      clauses: { CLOSED: "6.2" },
      CLOSED: stay(c.discard),
      ENABLED: to("OPEN", c.stopTimers, c.startWindow, c.notify("OPEN")),
      OPEN: stay(c.discard),
    },
    E7: {
      on: "packet",
      when: [c.ack, c.forNoData, c.notNumberedZero],
      clause: "7.5.7",
      clauses: { CLOSED: "6.2" },
      CLOSED: stay(c.discard),
      ENABLED: stay(c.discard),
      OPEN: stay(c.discard),
    },
    E8: {
      on: "packet",
      when: [c.ack, c.forData, c.atWindowStart],
      clause: "7.5.7",
      CLOSED: notApplicable,
      ENABLED: notApplicable,
      OPEN: stay(c.acknowledge, c.sendData),
    },
    E9: {
      on: "packet",
      when: [c.ack, c.forData, c.pastWindowStart],
      clause: "7.5.7",
      CLOSED: notApplicable,
      ENABLED: notApplicable,
      OPEN: stay(c.acknowledge),
    },
    E10: {
      on: "timeout",
      when: [c.controlTimer],
      clause: "7.2.2, 7.5.11.4",
      CLOSED: notApplicable,
      ENABLED: stay(c.sendReset, c.mayReportReset),
      OPEN: notApplicable,
    },
    E11: {
      on: "timeout",
      when: [c.dataTimer, c.retriesLeft],
      clause: "7.5.8, 4.2.5",
      CLOSED: notApplicable,
      ENABLED: notApplicable,
      OPEN: stay(c.retransmit),
    },
    E12: {
      on: "timeout",
      when: [c.dataTimer, c.noRetriesLeft, c.othersRunning],
      clause: "7.5.11",
      CLOSED: notApplicable,
      ENABLED: notApplicable,
      OPEN: stay(c.holdReset),
    },
    E13: {
      on: "timeout",
      when: [c.dataTimer, c.noRetriesLeft, c.noneRunning],
      clause: "7.5.9, 7.5.11.1, 7.5.11.2, 7.5.11.3",
      CLOSED: notApplicable,
      ENABLED: notApplicable,
      OPEN: to("ENABLED", c.giveUp, c.stopTimers, c.notify("ENABLED"), c.sendReset, c.reportReset),
    },
  },
};
