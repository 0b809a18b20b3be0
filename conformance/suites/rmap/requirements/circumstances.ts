import { lengthOf, octetAt } from "../../../../machines/octets/hex.js";
import { BIT, type Command, operationOf } from "../../../../machines/rmap/packet.js";
import { supports, traitsOf } from "../../../../machines/rmap/rmap-target/characteristics.js";
import { commandOf } from "../../../../machines/rmap/rmap-target/command.js";
import type { RmapTarget } from "../../../../machines/rmap/rmap-target/variables.js";
import type { Circumstance, Observed } from "../../contract/requirements.js";
import { BANK, CARRY } from "../vocabulary.js";
import { type Addressing, codesOf, type Kind } from "./kinds.js";

export type When = Circumstance<RmapTarget>;
export type Seen = Observed<RmapTarget>;

export function command(name: string, holds: (command: Command, observed: Seen) => boolean): When {
  return {
    name,
    holds: (observed) => observed.raw.type === "packet" && holds(commandOf(observed.raw.packet), observed),
  };
}

export const WRITE_HEADER = 8;
export const READ_HEADER = 12;
/** The octets up to the Instruction field. */
const THROUGH_INSTRUCTION = 3;

export function is(kind: Kind): When {
  const codes = codesOf(kind);
  return command(`the command is a ${kind.name}`, ({ code }) => codes[code] === true);
}

/** All three kinds have the clauses on the header, so a packet that has no kind of its own belongs to each. */
export function mayBe(kind: Kind): When {
  const codes = codesOf(kind);
  return command(`the packet is a ${kind.name}, or no supported command`, ({ code, size }, { step }) => {
    const operation = size < THROUGH_INSTRUCTION ? undefined : operationOf(code);
    return codes[code] === true || !operation || !supports(step.options.characteristics, operation);
  });
}

export function executes(kind: Kind): When {
  const { holds } = is(kind);
  return {
    name: `a ${kind.name} is executed`,
    holds: (observed) => observed.step.cells.at(-2)?.event === kind.executed && holds(observed),
  };
}

export function fails(kind: Kind): When {
  const { holds } = is(kind);
  const errors = new Set(kind.errors.split(" "));
  return {
    name: `a ${kind.name} has an error`,
    holds: (observed) => errors.has(observed.step.cells.at(-2)?.event ?? "") && holds(observed),
  };
}

export function passes(event: string, name: string): When {
  return { name, holds: ({ step }) => step.cells.some((cell) => cell.event === event) };
}

export const arrives: When = { name: "a packet arrives", holds: ({ raw }) => raw.type === "packet" };
export const asksForReply = command("a reply is asked for", ({ code }) => (code & BIT.reply) !== 0);

export function endsIn(marker: "EOP" | "EEP"): When {
  return {
    name: `the packet ends in ${marker}`,
    holds: ({ raw }) => raw.type === "packet" && (raw.eep === true) === (marker === "EEP"),
  };
}

export const hasCode = (value: number): When =>
  command(`the command code is ${value.toString(2).padStart(4, "0")}`, ({ code }) => code === value);

export const hasLength = (value: number): When =>
  command(`the Data Length is ${value}`, ({ length }) => length === value);

export const isUnsupported = command(
  "the command or its addressing is not supported",
  ({ code }, { step }) => {
    const { characteristics } = step.options;
    const operation = operationOf(code);
    const addressing = code & BIT.increment ? "incrementing" : "single";
    return (
      operation !== undefined &&
      !(
        supports(characteristics, operation) &&
        traitsOf(characteristics, operation).increment.includes(addressing)
      )
    );
  },
);

/** Within one word, the two kinds of addressing do the same. */
export function severalWords(addressing: Addressing): When {
  const bit = addressing === "incrementing" ? BIT.increment : 0;
  return command(
    `${addressing} addressing is used for several words`,
    ({ code, length }, { step }) =>
      (code & BIT.increment) === bit &&
      length > traitsOf(step.options.characteristics, operationOf(code)).wordSize,
  );
}

export const carries = command(CARRY, ({ code, address, length }) => {
  const octets = operationOf(code) === "readModifyWrite" ? length >> 1 : length;
  return (code & BIT.increment) !== 0 && (address % BANK) + octets > BANK;
});

/** Octet 0 is the least significant, and 4 is the Extended Address. */
export function addressOffIn(octet: number): When {
  const distance = 128 * 256 ** octet;
  return command(
    `the address is off by ${distance.toString(16)} (hex) from the start of memory`,
    ({ address }, { from }) =>
      Math.abs(address - from.vars.memoryBase) >= distance &&
      Math.abs(address - from.vars.memoryBase) < distance + 8,
  );
}

export const hasUnlikeOctets: When = {
  name: "the data that is read has unlike octets",
  holds: ({ raw, step }) => {
    if (raw.type !== "packet" || commandOf(raw.packet).replyAddress !== "") return false;
    const packet = step.outputs[0]?.packet ?? "";
    return (
      lengthOf(packet) > READ_HEADER + 2 && octetAt(packet, READ_HEADER) !== octetAt(packet, READ_HEADER + 1)
    );
  },
};

export function replyAddress(words: string, holds: (field: string) => boolean): When {
  return command(`the Reply Address ${words}`, ({ replyAddress: field }) => field !== "" && holds(field));
}

const PATH_ONLY = /^([01].)+$/;

export const pathIn = (size: number): When =>
  replyAddress(
    `is ${size} octets of path addresses`,
    (field) => lengthOf(field) === size && PATH_ONLY.test(field),
  );

export const hasLogicalAddress = replyAddress(
  "has an octet of 32 or more",
  (field) => !PATH_ONLY.test(field),
);
