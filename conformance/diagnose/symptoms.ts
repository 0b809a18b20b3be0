import type { Place } from "../../machines/table/layout.js";
import { leewayOf } from "../../machines/table/leeway.js";
import type { Step } from "../../machines/table/step.js";
import type { Message } from "../../machines/table/table.js";
import { blamed, isOctets } from "../model/cells.js";
import type { Model } from "../model/model.js";
import { wrongDeliveries } from "../model/survival.js";
import type { Parameters, Scalar } from "../profile/parameters.js";
import { Comparison, type Difference } from "../run/compare.js";
import type { Breakdown } from "../run/link.js";
import type { BadReply, Reply } from "../run/reply.js";
import type { Course } from "./course.js";

/** What came back for a request. */
export type Answer = Reply | BadReply | Breakdown;

/** One thing wrong with an answer, without the numbers and octets that differ from test to test. */
export interface Symptom {
  readonly kind: Difference["kind"] | BadReply["kind"] | Breakdown["kind"];
  /** The type of the output. */
  readonly type?: string;
  readonly field?: string;
  /** The names in the output, how the field differs, or the message of a crash. */
  readonly detail: string;
  /** The index of the expected output. */
  readonly expected?: number;
}

/** A fault that is known only by how its replies differ. */
export interface Mismatch {
  readonly kind: "symptom";
  readonly key: string;
  readonly cost: number;
  readonly symptom: Symptom;
  /** Any detail will do. */
  readonly isLoose: boolean;
  /** It accounts for all else that is wrong in the same reply. */
  readonly isWhole: boolean;
}

const BREAKDOWNS = ["crash", "hang", "garbled"];

export function keyOf({ kind, type = "", field = "", detail }: Symptom, isLoose = false): string {
  return `${kind} ${type} ${field} ${isLoose ? "" : detail}`;
}

export function isFatal({ kind }: Symptom): boolean {
  return !["missing", "unexpected", "field", "order", "state"].includes(kind);
}

export function needsRestart({ kind }: Symptom): boolean {
  return BREAKDOWNS.includes(kind);
}

export function isKeyOfBreakdown(key: string): boolean {
  return BREAKDOWNS.some((kind) => key.startsWith(`${kind} `));
}

function namesIn(model: Model, output: Message, parameters: Parameters): string {
  const { type: _, ...fields } = model.suite.wire.fields(output, parameters);
  const names = Object.values(fields).filter(
    (value) => typeof value === "string" && !/\d/.test(value) && !isOctets(value),
  );
  const { localField = "" } = model.suite.wire;
  return [...names, (output as unknown as Parameters)[localField] ?? []].flat().join(" ");
}

function howItDiffers(want: Scalar | undefined, got: Scalar | undefined): string {
  if (!isOctets(want) || !isOctets(got) || want.length === got.length) return "";
  return got.length > want.length ? "too long" : "too short";
}

/** The line of a crash that names its cause. */
function messageOf(answer: BadReply | Breakdown): string {
  const lines = "log" in answer ? answer.log.split("\n") : [];
  const named = lines.findLast(
    (line) => /error|exception|panic|assert|fault/i.test(line) && !/^\s+at /.test(line),
  );
  const [cause = ""] = answer.kind === "malformed" ? answer.cause.split(": {") : [answer.cause];
  return `${cause} ${named ?? ""}`.replace(/\b(0x)?[\da-f]*\d[\da-f]*\b/gi, "#").trim();
}

export function differencesOf(model: Model, { step, path, taken }: Course, reply: Reply): Difference[] {
  if (path.survival)
    return wrongDeliveries(model, path, reply.out).map((observed) => ({ kind: "unexpected", observed }));
  const differences = new Comparison(model, path.parameters, step.outputs, reply.out, taken).differences();
  return (reply.state ?? step.state) === step.state ? differences : [...differences, { kind: "state" }];
}

export function symptomsOf(model: Model, course: Course, answer: Answer): Symptom[] {
  if ("kind" in answer) return [{ kind: answer.kind, detail: messageOf(answer) }];
  const { step, path } = course;
  const decode = (output: Message) => model.suite.wire.fields(output, path.parameters);
  return differencesOf(model, course, answer).flatMap(({ kind, expected, observed, fields }): Symptom[] => {
    const want = step.outputs[expected ?? -1];
    const got = answer.out[observed ?? -1];
    const output = want ?? got;
    if (!output) return [{ kind, detail: answer.state ?? "" }];
    const { type } = output;
    if (!fields || !want || !got)
      return [{ kind, type, expected, detail: namesIn(model, output, path.parameters) }];
    return fields.map((field) => {
      const detail = howItDiffers(decode(want)[field], decode(got)[field]);
      return { kind, type, field, expected, detail };
    });
  });
}

/** The ways to state a failure's symptoms as a fault. */
export function mismatchesFor([symptom, ...others]: readonly Symptom[]): Mismatch[] {
  if (!symptom) return [];
  const isWhole = others.some((other) => keyOf(other, true) !== keyOf(symptom, true));
  const canBeLoose = symptom.detail !== "" && (symptom.kind === "missing" || symptom.kind === "unexpected");
  return (canBeLoose ? [false, true] : [false]).map((isLoose) => ({
    kind: "symptom",
    key: keyOf(symptom, isLoose),
    cost: isLoose ? 3.2 : 3,
    symptom,
    isLoose,
    isWhole,
  }));
}

export function matches({ symptom, isLoose }: Mismatch, other: Symptom): boolean {
  const { kind, type, field, detail } = symptom;
  return (
    kind === other.kind &&
    type === other.type &&
    field === other.field &&
    (isLoose || detail === other.detail)
  );
}

/** The cell in which a step could show this difference, or nothing if it could not. */
export function siteOf(
  model: Model,
  { symptom, isLoose }: Mismatch,
  step: Step,
  parameters: Parameters,
): { place: Place | undefined; expected?: number } | undefined {
  const { kind, type, field, detail } = symptom;
  if (symptom.expected === undefined) return { place: blamed(model, step, { kind }) };
  const expected = step.outputs.findIndex((output) => {
    if (output.type !== type || leewayOf(output)?.optional) return false;
    return kind !== "missing" || isLoose || namesIn(model, output, parameters) === detail;
  });
  return expected < 0 ? undefined : { place: blamed(model, step, { kind, field, expected }), expected };
}
