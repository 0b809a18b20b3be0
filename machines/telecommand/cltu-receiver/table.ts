import { notApplicable, vocabulary } from "../../table/cells.js";
import type { Table } from "../../table/table.js";
import * as a from "./actions.js";
import * as c from "./conditions.js";
import { type CltuReceiver, variables } from "./variables.js";

const { stay, to } = vocabulary<CltuReceiver>();

/** ECSS-E-ST-50-04C, 8.7. E1 to E4 are those of table 8-2; the other numbers are ours, and stay as they are. */
export const cltuReceiverTable: Table<CltuReceiver> = {
  name: "cltu-receiver",
  title: "CLTU receiver",
  states: { S1: "Inactive", S2: "Search", S3: "Decode" },
  initial: "S1",
  inputs: {
    activate: "Channel activation",
    deactivate: "Channel deactivation",
    start: "Start sequence found",
    codeblock: "Codeblock complete",
    bits: "Bits arrive",
  },
  defaults: {
    parameters: { correction: true, randomised: true, startErrors: 1, maxCodeblocks: 147 },
    options: { codeblockLimit: "applied" },
  },
  variables,
  rows: {
    E1: { on: "activate", when: [], clause: "8.7", S1: to("S2"), S2: notApplicable, S3: notApplicable },
    E2: {
      on: "deactivate",
      when: [],
      clause: "8.7, 8.4.4",
      S1: notApplicable,
      S2: to("S1", a.forget),
      S3: to("S1", a.abandon, a.forget),
    },
    E3: {
      on: "start",
      when: [],
      clause: "8.3.2, 8.7",
      S1: notApplicable,
      S2: to("S3", a.readOn),
      S3: notApplicable,
    },
    E4: {
      on: "codeblock",
      when: [c.rejected],
      clause: "8.7, 8.8.2, 8.3.4",
      S1: notApplicable,
      S2: notApplicable,
      S3: to("S2", a.end, a.mayGoBack, a.readOn),
    },
    E5: {
      on: "codeblock",
      when: [c.accepted, c.withinLimit, c.errorFree],
      clause: "8.2, 8.4, 8.5",
      S1: notApplicable,
      S2: notApplicable,
      S3: stay(a.transfer, a.readOn),
    },
    E6: {
      on: "codeblock",
      when: [c.accepted, c.withinLimit, c.correctable],
      clause: "8.8.2",
      S1: notApplicable,
      S2: notApplicable,
      S3: stay(a.transfer, a.readOn),
    },
    E7: {
      on: "codeblock",
      when: [c.accepted, c.pastLimit],
      clause: "8.7",
      S1: notApplicable,
      S2: notApplicable,
      S3: to("S2", a.abandon, a.mayGoBack, a.readOn),
    },
    E8: {
      on: "bits",
      when: [],
      clause: "8.7, 8.3.2",
      S1: stay(a.overlook),
      S2: stay(a.search),
      S3: stay(a.collect),
    },
  },
};
