import { notApplicable, vocabulary } from "../../table/cells.js";
import type { Table } from "../../table/table.js";
import * as a from "./actions.js";
import * as c from "./conditions.js";
import { focus, type Pac, variables } from "./variables.js";

const { stay, to, either } = vocabulary<Pac>();

/** Derived from 5.5.4 of ECSS-E-ST-50-04C. The event numbers are ours, and stay as they are. */
export const pacTable: Table<Pac> = {
  name: "pac",
  title: "Packet Assembly Controller",
  states: { IDLE: "Idle", REASSEMBLING: "Reassembling", LOCKOUT: "Lockout" },
  initial: "IDLE",
  inputs: { segment: "Segment arrives" },
  defaults: { parameters: {}, options: { headlessSegment: "lockout" } },
  variables,
  focus,
  rows: {
    E1: {
      on: "segment",
      when: [c.onDataMap, c.unsegmented],
      clause: "5.5.4.3a, 5.5.4.4a",
      clauses: { LOCKOUT: "5.5.4.4b" },
      IDLE: stay(a.begin, a.deliver, a.report),
      REASSEMBLING: to("LOCKOUT", a.discard, a.lock, a.report),
      LOCKOUT: stay(a.discard, a.report),
    },
    E2: {
      on: "segment",
      when: [c.onDataMap, c.first],
      clause: "5.5.4.3a, 5.5.4.4a",
      clauses: { LOCKOUT: "5.5.4.4b" },
      IDLE: to("REASSEMBLING", a.begin, a.report),
      REASSEMBLING: to("LOCKOUT", a.discard, a.lock, a.report),
      LOCKOUT: stay(a.discard, a.report),
    },
    E3: {
      on: "segment",
      when: [c.onDataMap, c.continuing, c.afterSegment],
      clause: "5.5.4.3a, 5.5.4.4a",
      clauses: { LOCKOUT: "5.5.4.4b" },
      IDLE: to("LOCKOUT", a.discard, a.lock, a.report),
      REASSEMBLING: stay(a.append, a.report),
      LOCKOUT: stay(a.discard, a.report),
    },
    E4: {
      on: "segment",
      when: [c.onDataMap, c.last, c.afterSegment],
      clause: "5.5.4.3a, 5.5.4.4a",
      clauses: { LOCKOUT: "5.5.4.4b" },
      IDLE: to("LOCKOUT", a.discard, a.lock, a.report),
      REASSEMBLING: to("IDLE", a.append, a.deliver, a.report),
      LOCKOUT: stay(a.discard, a.report),
    },
    E5: {
      on: "segment",
      when: [c.onDataMap, c.continuing, c.afterReset],
      clause: "5.5.4.4a",
      IDLE: either(c.discardsHeadless, stay(a.discard, a.report), to("LOCKOUT", a.discard, a.lock, a.report)),
      REASSEMBLING: notApplicable,
      LOCKOUT: notApplicable,
    },
    E6: {
      on: "segment",
      when: [c.onDataMap, c.last, c.afterReset],
      clause: "5.5.4.4a",
      IDLE: either(c.discardsHeadless, stay(a.discard, a.report), to("LOCKOUT", a.discard, a.lock, a.report)),
      REASSEMBLING: notApplicable,
      LOCKOUT: notApplicable,
    },
    E7: {
      on: "segment",
      when: [c.onControlMap, c.validControl],
      clause: "5.5.4.6d, 5.5.4.7a, 5.5.4.7b",
      IDLE: stay(a.reset, a.report),
      REASSEMBLING: to("IDLE", a.reset, a.report),
      LOCKOUT: to("IDLE", a.reset, a.report),
    },
    E8: {
      on: "segment",
      when: [c.onControlMap, c.invalidControl],
      clause: "5.5.4.4a, 5.5.4.6a, 5.5.4.6b",
      clauses: { LOCKOUT: "5.5.4.4c" },
      IDLE: to("LOCKOUT", a.discard, a.lock, a.report),
      REASSEMBLING: to("LOCKOUT", a.discard, a.lock, a.report),
      LOCKOUT: stay(a.discard, a.report),
    },
  },
};
