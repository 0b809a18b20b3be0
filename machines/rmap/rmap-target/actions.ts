import { hexOf, lengthOf, octetAt, slice } from "../../octets/hex.js";
import { vocabulary } from "../../table/cells.js";
import type { Action, StepOn } from "../../table/table.js";
import { BIT } from "../packet.js";
import { accessOf, authorisation, firstFault, held } from "./command.js";
import { extentOf, load, store } from "./memory.js";
import { readTails, sendReply, WRITE_TAILS } from "./replies.js";
import { rmwOperationNamed } from "./rmw-operations.js";
import { AT_REST, type RmapTarget } from "./variables.js";

const { action } = vocabulary<RmapTarget>();
type Any = StepOn<RmapTarget>;

/** Beyond this, the memory contents that a fault may leave are too many to list. */
const LONGEST_FAULTY_ACCESS = 8;

/** Stands in memory for each hex digit that an operation without a name has stored. */
const UNKNOWN = "?";
const UNKNOWN_RESULT = "what a read-modify-write operation without a name has stored";

export const discard = action("Discard", () => {});

export const hold = action<"packet">("Take the command", ({ vars, input }) => {
  vars.packet = input.packet;
  vars.eep = input.eep === true;
});

export const finish = action("Release the command", ({ vars }) => {
  Object.assign(vars, AT_REST);
});

export const toAuthorisation = action("Ask for authorisation", (s) => s.raise({ type: "authorise" }));
export const toData = action("Receive the data", (s) => s.raise({ type: "data" }));
export const toMemory = action("Access memory", (s) => s.raise({ type: "access" }));
export const toReply = action("Go to reply", (s) => s.raise({ type: "reply" }));

export function refuse(status: number): Action<RmapTarget> {
  return action(`Status := ${status}`, ({ vars }) => {
    vars.status = status;
  });
}

export function mayRefuse(status: number): Action<RmapTarget> {
  return action(`Status := ${status}, or no reply`, ({ vars }) => {
    vars.status = status;
    vars.replyIsOptional = true;
  });
}

function put(s: Any, data: string): void {
  s.vars.memory = store(s.vars.memory, accessOf(s), data);
}

function putDamaged(s: Any, data: string): void {
  if (firstFault(s) !== undefined) s.leaveUnjudged("a damaged write to failing memory");
  put(s, data);
}

export const write = action("Write the data", (s) => put(s, held(s).data));

export const writeLeadingPart = action("Write any leading part of the data", (s) => {
  const { data } = held(s);
  putDamaged(s, slice(data, 0, lengthOf(data) - s.choose(lengthOf(data) + 1)));
});

export const writeDeclared = action("Write the declared octets; after a CRC error, all or none", (s) => {
  const { data, dataCrcIsGood } = held(s);
  if (dataCrcIsGood || s.choose(2) === 0) putDamaged(s, data);
});

/** After a memory fault each octet is old or new. The specification writes those before the fault. */
function putSome(s: Any, data: string): void {
  const access = accessOf(s);
  const fault = firstFault(s) ?? 0;
  if (access.length > LONGEST_FAULTY_ACCESS || !access.increments) {
    if (extentOf(access) > 1) s.leaveUnjudged("what a long access to failing memory leaves behind");
    return;
  }
  const old = load(s.vars.memory, access);
  if ((old + data).includes(UNKNOWN)) {
    put(s, UNKNOWN.repeat(2 * access.length));
    return;
  }
  let mixed = "";
  for (let at = 0; at < access.length; at++) {
    const isNew = at < fault !== (octetAt(old, at) !== octetAt(data, at) && s.choose(2) === 1);
    mixed += hexOf(octetAt(isNew ? data : old, at));
  }
  put(s, mixed);
}

export const writeSome = action("Write any of the octets", (s) => putSome(s, held(s).data));

export const read = action("Read the data", (s) => {
  if (authorisation(s) === "no") return;
  const data = load(s.vars.memory, accessOf(s));
  if (data.includes(UNKNOWN)) s.leaveUnjudged(UNKNOWN_RESULT);
  s.vars.data = data.replaceAll(UNKNOWN, "0");
});

export const readUntilFault = action("Read as far as the fault", (s) => {
  if (accessOf(s).length > 8 * LONGEST_FAULTY_ACCESS) s.leaveUnjudged("a long read of failing memory");
  read.run(s);
  s.vars.goodOctets = Math.min(firstFault(s) ?? 0, lengthOf(s.vars.data));
});

/** What a read-modify-write stores. */
function modified(s: Any): string {
  const { data } = held(s);
  const { length } = accessOf(s);
  const count = Math.min(length, lengthOf(data));
  const part = (octets: string, from: number): string =>
    slice(octets, from, from + count).padEnd(2 * count, "0");
  const operation = rmwOperationNamed(s.options.rmwOperation);
  return operation?.(part(s.vars.data, 0), part(data, 0), part(data, length)) ?? UNKNOWN.repeat(2 * count);
}

export const modify = action("Write the data under its mask", (s) => put(s, modified(s)));
export const modifySome = action("Write any of the masked octets", (s) => putSome(s, modified(s)));

export const sendWriteReply = action("Send a write reply", (s) => sendReply(s, WRITE_TAILS));
export const sendReadReply = action("Send a read reply", (s) => sendReply(s, readTails(s)));
export const sendEitherReply = action("Send a reply in either format", (s) =>
  sendReply(
    s,
    held(s).code & BIT.write ? [...WRITE_TAILS, ...readTails(s)] : [...readTails(s), ...WRITE_TAILS],
  ),
);

/** 5.5.3.4.7a does not ask whether a reply was requested, as 5.3.3.4.7a and 5.4.3.4.7a do. */
export const maySendEitherReply = action("Send a reply in either format, or none", (s) => {
  s.vars.replyIsOptional = true;
  sendEitherReply.run(s);
});

export const noteMemoryFault = action<"memoryFault">("Note a failing address", ({ vars, input }) => {
  vars.faults = [...vars.faults, input.address];
});
