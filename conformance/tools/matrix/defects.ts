import { flip, lengthOf } from "../../../machines/octets/hex.js";
import { branchOf } from "../../../machines/table/machine.js";
import type { Amend } from "../../../machines/table/step.js";
import type { Message } from "../../../machines/table/table.js";
import type { Occasion } from "../../diagnose/course.js";
import { followedBy, type Patch } from "../../diagnose/patch.js";
import { boundPatches } from "../../diagnose/patches/bounds.js";
import { cellPatches } from "../../diagnose/patches/cells.js";
import { timerPatches } from "../../diagnose/patches/timers.js";
import { variablePatches } from "../../diagnose/patches/variables.js";
import { isOctets } from "../../model/cells.js";
import type { Model } from "../../model/model.js";
import { type BoundNeed, wordsOf } from "../../model/requirements.js";
import type { Parameters } from "../../profile/parameters.js";
import type { Fields } from "../../suites/contract/wire.js";
import { shapeOf, WrongField } from "./wrong-field.js";

/** One way to be wrong, in a cell or in what a step gives. */
export interface Defect {
  readonly text: string;
  readonly amend?: Amend;
  /** The type of the output that it spoils. */
  readonly output?: string;
  spoil?(outputs: readonly Message[], parameters: Parameters, input: Message): Message[];
}

function wrongField({ suite }: Model, type: string, field: string): Defect {
  const wrong = new WrongField(suite, field);
  return {
    text: `gives a ${type} with the wrong ${field}`,
    output: type,
    spoil: (outputs, parameters) =>
      outputs.map((one) => (one.type === type ? wrong.in(one, parameters) : one)),
  };
}

type Change = readonly [text: string, change: (value: string) => string];

const OF_OCTETS: readonly Change[] = [
  ["has one more octet", (hex) => `00${hex}`],
  ...[1, 2].map(
    (at): Change => [`is wrong in octet ${at}`, (hex) => (at < lengthOf(hex) ? flip(hex, at, 1) : hex)],
  ),
];

/** Changes a member of the table's own output, so that whatever is built around it is sound. */
function wrongMembers({ suite }: Model, { step }: Occasion, type: string, field: string): Defect[] {
  const memberOf = (output: Message): unknown =>
    output.type === type ? (output as unknown as Record<string, unknown>)[field] : undefined;
  const names = new Map(shapeOf(suite, type)).get(field) ?? [];
  const changes = step.outputs.map(memberOf).some(isOctets)
    ? OF_OCTETS
    : names.map((name): Change => [`is ${name}`, () => name]);
  return changes.map(([text, change]) => ({
    text: `gives a ${type} whose ${field} ${text}`,
    output: type,
    amend: (_, __, branch) =>
      followedBy(branch, (taken) => {
        taken.outputs = taken.outputs.map((one) => {
          const value = memberOf(one);
          return typeof value === "string" ? { ...one, [field]: change(value) } : one;
        });
      }),
  }));
}

/** Changes to octets that one wrong bit cannot stand for. */
const RESHAPINGS: Readonly<Record<string, (hex: string) => string>> = {
  "cut short": (hex) => hex.slice(0, -2),
  doubled: (hex) => hex + hex,
  inverted: (hex) => hex.replace(/./g, (digit) => (15 - Number.parseInt(digit, 16)).toString(16)),
};

function reshaped(type: string, field: string): Defect[] {
  return Object.entries(RESHAPINGS).map(([words, change]) => ({
    text: `gives a ${type} with its ${field} ${words}`,
    output: type,
    spoil: (outputs) =>
      outputs.map((one) => {
        const value = (one as Fields)[field];
        return one.type === type && isOctets(value) ? { ...one, [field]: change(value) } : one;
      }),
  }));
}

function emptied(type: string): Defect {
  const empty = (output: Message): Message => ({
    ...Object.fromEntries(Object.entries(output).map(([key, value]) => [key, isOctets(value) ? "" : value])),
    type,
  });
  return {
    text: `gives a ${type} without its octets`,
    output: type,
    spoil: (outputs) => outputs.map((one) => (one.type === type ? empty(one) : one)),
  };
}

function ofOutputs(model: Model, { step, path }: Occasion): Defect[] {
  const { wire } = model.suite;
  const namesOf = (output: Message, parameters: Parameters): string =>
    Object.values(wire.fields(output, parameters))
      .filter((value) => typeof value === "string" && /[g-z]/i.test(value))
      .join(" ");
  return step.outputs.flatMap((sample): Defect[] => {
    const names = namesOf(sample, path.parameters);
    const each = (text: string, copies: number): Defect => ({
      text: `${text} ${names}`,
      output: sample.type,
      spoil: (outputs, parameters) =>
        outputs.flatMap((one) => Array(namesOf(one, parameters) === names ? copies : 1).fill(one)),
    });
    const fields = Object.keys(wire.fields(sample, path.parameters)).filter((name) => name !== "type");
    return [
      each("leaves out", 0),
      each("repeats", 2),
      ...fields.map((field) => wrongField(model, sample.type, field)),
    ];
  });
}

/** Sends the input back, which is a way to give an output of the peer's kind. */
function echoes({ suite }: Model, { path }: Occasion): Defect[] {
  const { type } = path.input;
  const echo: Defect = {
    text: `sends the ${type} back`,
    output: type,
    spoil: (outputs, _, input) => (input.type === type ? [...outputs, input] : [...outputs]),
  };
  return suite.wire.outputs[type]?.safeParse(path.input).success ? [echo] : [];
}

/** Any other row of the same input, however unlike its conditions are. */
function otherRows({ machine }: Model, { place }: Occasion): Defect[] {
  const rows = machine.layout.rowsOn.get(place?.row.on ?? "") ?? [];
  return rows.map((row) => ({
    text: `takes the input for ${row.event} whatever it is`,
    amend: (step, _, branch) => {
      const other = row.places[step.state];
      const taken = other && branchOf(other, step);
      return taken ? { ...taken, place: other } : branch;
    },
  }));
}

/** The ways to be wrong in a step that meets a need, those that are likely to concern the need first. */
export function defectsFor(model: Model, need: BoundNeed, occasion: Occasion): Defect[] {
  const { output, fields, action } = need;
  if (output && fields) {
    return [
      ...wordsOf(fields).map((field) => wrongField(model, output, field)),
      ...wordsOf(fields).flatMap((field) => wrongMembers(model, occasion, output, field)),
      ...wordsOf(fields).flatMap((field) => reshaped(output, field)),
      emptied(output),
    ];
  }
  const spoilt = ofOutputs(model, occasion);
  if (output) return spoilt.filter((defect) => defect.output === output);
  const isOwn = (patch: Patch): boolean => action !== undefined && patch.action === action;
  const patches = [cellPatches, timerPatches, boundPatches, variablePatches]
    .flatMap((patchesAt) => patchesAt(model, occasion))
    .filter((patch) => !action || patch.isOwner)
    .sort((a, b) => Number(isOwn(b)) - Number(isOwn(a)) || a.cost - b.cost)
    .map((patch): Defect => ({ text: `${patch.action ?? ""} ${patch.text}`.trim(), amend: patch.amend }));
  return [...patches, ...(action ? [] : otherRows(model, occasion)), ...spoilt, ...echoes(model, occasion)];
}
