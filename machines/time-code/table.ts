import { vocabulary } from "../table/cells.js";
import type { Leeway } from "../table/leeway.js";
import type { Condition, Table } from "../table/table.js";
import { type Parsed, parse } from "./formats.js";
import type { TimeCode } from "./messages.js";
import { isInRange } from "./ranges.js";

const { condition, not, action, stay } = vocabulary<TimeCode>();

const is = (format: Parsed["format"], name: string): Condition<TimeCode> =>
  condition(name, (s) => parse(s.input).format === format);
const [cds, ccs, codeA, codeB] = [is("CDS", "CDS"), is("CCS", "CCS"), is("A", "Code A"), is("B", "Code B")];
const inRange = condition("Every segment in range", (s) => isInRange(parse(s.input).time, s.math));
const outOfRange = not(inRange, "A segment out of range");

const decode = action("Give the time", (s) => s.emit(parse(s.input).time));
/** The standard says what a code is, and not what a decoder makes of anything else. */
const ANY_TIME: Leeway = {
  or: [{ type: "cuc" }, { type: "cds" }, { type: "calendar" }],
  free: "epoch coarse fine rate day ms us year month dayOfYear hour minute second fraction".split(" "),
};

const refuse = action("Refuse it", (s) =>
  s.emit({ type: "invalid" }, s.options.validates ? undefined : ANY_TIME),
);

/**
 * Derived from CCSDS 301.0-B-2. Clauses marked Annex are of another text, on spacecraft time protocols.
 * The event numbers are ours, and stay as they are.
 */
export const timeCodeTable: Table<TimeCode> = {
  name: "time-code",
  title: "Time code decoder",
  states: { READY: "Ready" },
  initial: "READY",
  inputs: { binary: "P-field and T-field", ascii: "ASCII code", timePacket: "Spacecraft time source packet" },
  defaults: { parameters: {}, options: { validates: false } },
  variables: () => ({}),
  isNoEvent: ({ input }) => parse(input).format === "open",
  rows: {
    E1: { on: "binary", when: [is("CUC", "CUC")], clause: "2.2", READY: stay(decode) },
    E2: { on: "binary", when: [cds, inRange], clause: "2.3", READY: stay(decode) },
    E3: { on: "binary", when: [cds, outOfRange], clause: "2.3, A", READY: stay(refuse) },
    E4: { on: "binary", when: [ccs, inRange], clause: "2.4", READY: stay(decode) },
    E5: { on: "binary", when: [ccs, outOfRange], clause: "2.4, A", READY: stay(refuse) },
    E6: {
      on: "binary",
      when: [is("short", "Shorter than its P-field says")],
      clause: "2.1.1",
      READY: stay(refuse),
    },
    E7: {
      on: "binary",
      when: [is("reserved", "A reserved P-field")],
      clause: "2.1.1, 2.3.2, 2.4.2",
      READY: stay(refuse),
    },
    E8: { on: "ascii", when: [codeA, inRange], clause: "2.5.1.1", READY: stay(decode) },
    E9: { on: "ascii", when: [codeA, outOfRange], clause: "2.5.1.1, A", READY: stay(refuse) },
    E10: { on: "ascii", when: [codeB, inRange], clause: "2.5.1.2", READY: stay(decode) },
    E11: { on: "ascii", when: [codeB, outOfRange], clause: "2.5.1.2, A", READY: stay(refuse) },
    E12: { on: "ascii", when: [is("malformed", "Malformed")], clause: "2.5.1", READY: stay(refuse) },
    E13: {
      on: "timePacket",
      when: [is("CUC", "In the standard format")],
      clause: "Annex C.2, Annex C.3",
      READY: stay(decode),
    },
    E14: {
      on: "timePacket",
      when: [is("malformed", "In another format")],
      clause: "Annex C.3",
      READY: stay(refuse),
    },
  },
};
