import { createHash } from "node:crypto";
import { type Effect, effectsAt } from "../diagnose/effects.js";
import type { Fault } from "../diagnose/fault.js";
import type { Showing } from "../diagnose/showing-search.js";
import { type Mismatch, matches, siteOf, symptomsOf } from "../diagnose/symptoms.js";
import { actionName } from "../model/cells.js";
import type { Model } from "../model/model.js";

/** Names a fault by what it does and when. Bounds are left out, since more tests may move them. */
export function faultId({ suite }: Model, { deviation, firstTrigger }: Fault): string {
  const checks = firstTrigger.filter(({ fact }) => fact.role === "check");
  const terms = (checks.length > 0 ? checks : firstTrigger).map(({ fact, value }) =>
    typeof value === "string" ? `${fact.name}=${value}` : fact.name,
  );
  const essence = [checks.length > 0 ? "" : deviation.key, ...terms.sort()].join("\n");
  return `${suite.table.name}-fault-${createHash("sha256").update(essence).digest("hex").slice(0, 6)}`;
}

/** The action that owns what went wrong. */
export function ownerOf(model: Model, { strike, expected, answer }: Showing): Effect | undefined {
  const { fault, occasion } = strike;
  const { deviation } = fault;
  const effects = effectsAt(model, occasion);
  if (deviation.kind === "patch")
    return effects.find((one) => one.place === occasion.place && deviation.isOwner?.(one));
  if (deviation.kind !== "symptom" || deviation.symptom.expected === undefined) return undefined;
  // A loose symptom fits any output of its type, so only the reply can say which one is missing.
  const seen =
    deviation.isLoose && occasion.path === expected.path ? symptomsOf(model, expected, answer) : [];
  const site =
    seen.find((one) => matches(deviation, one)) ??
    siteOf(model, deviation, occasion.step, occasion.path.parameters);
  const index = site?.expected ?? -1;
  return effects.find(
    ({ place, outputs: [first, past] }) => place === occasion.place && first <= index && index < past,
  );
}

function mismatchText({ symptom, isLoose }: Mismatch): string {
  const { kind, type, field, detail } = symptom;
  const output = isLoose || !detail ? type : `${type} (${detail})`;
  if (kind === "field")
    return detail ? `gives a ${type} whose ${field} is ${detail}` : `gives a ${type} with the wrong ${field}`;
  const texts = {
    missing: `gives no ${output}`,
    unexpected: `gives an unexpected ${output}`,
    order: `gives a ${output} out of order`,
    state: `reports the state ${detail}`,
    error: "throws",
    malformed: "gives a malformed reply",
    crash: "crashes",
    hang: "hangs",
    garbled: "breaks the adapter protocol",
  };
  return texts[kind];
}

const quoted = (name: string): string => (name.includes(" ") ? `"${name}"` : name);

function subjectOf(model: Model, showings: readonly Showing[]): string {
  const owners = showings.map((showing) => ownerOf(model, showing));
  const names = new Set(owners.map((owner) => owner && actionName(owner.action)));
  const [name] = names;
  if (name && names.size === 1) return quoted(name);
  return showings.length === 1 ? (showings[0]?.cell ?? "") : "The implementation";
}

/** A fault in a sentence, in the standard's words. */
export function causeOf(model: Model, { deviation }: Fault, showings: readonly Showing[]): string {
  const subject = subjectOf(
    model,
    showings.filter(({ strike }) => strike.fault.deviation === deviation),
  );
  if (deviation.kind === "patch")
    return `${deviation.action ? quoted(deviation.action) : subject} ${deviation.text}`;
  if (deviation.kind === "symptom") return `${subject} ${mismatchText(deviation)}`;
  if (deviation.kind === "damage") return `${subject} leaves a wrong state, which shows in a later step`;
  if (deviation.kind === "interference") return "Instances of the machine are not independent";
  const names: Readonly<Record<string, string | undefined>> = model.suite.vocabulary?.variables ?? {};
  const name = names[deviation.variable ?? ""];
  return `State survives reset${name ? `: ${name}` : ""}`;
}
