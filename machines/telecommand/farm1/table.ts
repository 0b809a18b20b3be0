import { notApplicable, vocabulary } from "../../table/cells.js";
import type { Table } from "../../table/table.js";
import * as a from "./actions.js";
import * as c from "./conditions.js";
import { type Farm1, variables } from "./variables.js";

const { stay, to, either, ignore } = vocabulary<Farm1>();

/** ECSS-E-ST-50-04C, table 7-9. */
export const farm1Table: Table<Farm1> = {
  name: "farm1",
  title: "FARM-1",
  states: { S1: "Open", S2: "Wait", S3: "Lockout" },
  initial: "S1",
  inputs: { frame: "Frame arrives", buffer: "Buffer", report: "CLCW report time" },
  defaults: {
    parameters: { scid: 42, vcid: 1, positiveWidth: 5, negativeWidth: 5 },
    options: {
      edition: "ecss",
      waitInLockout: "kept",
      emptyFrame: "discard",
      singleBuffer: false,
      fecf: true,
      uslp: false,
    },
  },
  variables,
  surroundings: { buffer: a.noteBuffer },
  isNoEvent: ({ input }) => input.type === "buffer" && !input.free,
  poll: { type: "report" },
  rows: {
    E1: {
      on: "frame",
      when: [c.isAdFrame, c.isExpectedNumber, c.bufferAvailable],
      clause: "7.5.3.2a",
      clauses: { S3: "7.2.3.2" },
      S1: stay(a.acceptFrame, a.incrementVr, a.clearRetransmitFlag),
      S2: notApplicable,
      S3: stay(a.discard),
    },
    E2: {
      on: "frame",
      when: [c.isAdFrame, c.isExpectedNumber, c.noBufferAvailable],
      clause: "7.5.3.2b",
      clauses: { S2: "7.9.3.4", S3: "7.2.3.2" },
      S1: to("S2", a.discard, a.setRetransmitFlag, a.setWaitFlag),
      S2: stay(a.discard),
      S3: stay(a.discard),
    },
    E3: {
      on: "frame",
      when: [c.isAdFrame, c.inPositiveWindow],
      clause: "7.2.3.8.1, 7.9.3.2",
      S1: stay(a.discard, a.setRetransmitFlag),
      S2: stay(a.discard),
      S3: stay(a.discard),
    },
    E4: {
      on: "frame",
      when: [c.isAdFrame, c.inNegativeWindow],
      clause: "7.2.3.8.1, 7.9.3.2",
      S1: stay(a.discard),
      S2: stay(a.discard),
      S3: stay(a.discard),
    },
    E5: {
      on: "frame",
      when: [c.isAdFrame, c.outsideWindow],
      clause: "7.2.3.8.1, 7.9.3.2",
      S1: to("S3", a.discard, a.setLockoutFlag),
      S2: either(
        c.clearsWaitInLockout,
        to("S3", a.discard, a.setLockoutFlag, a.clearWaitFlag),
        to("S3", a.discard, a.setLockoutFlag),
      ),
      S3: stay(a.discard),
    },
    E6: {
      on: "frame",
      when: [c.isBdFrame],
      clause: "7.9.3.5, 7.5.4.2",
      S1: stay(a.acceptFrame, a.incrementFarmB),
      S2: stay(a.acceptFrame, a.incrementFarmB),
      S3: stay(a.acceptFrame, a.incrementFarmB),
    },
    E7: {
      on: "frame",
      when: [c.isUnlock],
      clause: "7.9.3.6, 7.8.3",
      S1: stay(a.incrementFarmB, a.clearRetransmitFlag),
      S2: to("S1", a.incrementFarmB, a.clearRetransmitFlag, a.clearWaitFlag),
      S3: to("S1", a.incrementFarmB, a.clearRetransmitFlag, a.clearWaitFlag, a.clearLockoutFlag),
    },
    E8: {
      on: "frame",
      when: [c.isSetVr],
      clause: "7.9.3.6, 7.8.4",
      S1: stay(a.incrementFarmB, a.clearRetransmitFlag, a.setVr),
      S2: to("S1", a.incrementFarmB, a.clearRetransmitFlag, a.clearWaitFlag, a.setVr),
      S3: stay(a.incrementFarmB),
    },
    E9: {
      on: "frame",
      when: [c.isInvalid],
      clause: "7.9.3.3, 6.6.2, 6.7, 6.8.2, 7.8.2",
      S1: stay(a.discard),
      S2: stay(a.discard),
      S3: stay(a.discard),
    },
    E10: {
      on: "buffer",
      when: [c.isRelease],
      clause: "7.5.2",
      S1: ignore,
      S2: to("S1", a.clearWaitFlag),
      S3: stay(a.clearWaitFlag),
    },
    E11: {
      on: "report",
      when: [],
      clause: "7.9.3.1, 6.3",
      S1: stay(a.report),
      S2: stay(a.report),
      S3: stay(a.report),
    },
  },
};
