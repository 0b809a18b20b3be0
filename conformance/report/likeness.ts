import type { Fault } from "../diagnose/diagnosis.js";
import { actionNames } from "../diagnose/pin.js";
import type { Finding } from "./format.js";

type Case = Fault & { readonly finding: Finding };

/** A summary without its ids, numbers and octets, which differ from cell to cell. */
function gist({ finding, pin, failure }: Case): string {
  const words = finding.summary
    .replace(/(id|ns|nr|data|packet)[= ]\S+/g, "")
    .replace(/\b[0-9a-f]{2,}\b/g, "");
  return `${pin.at === failure.path} ${words}`;
}

function failsAlike(a: Case, b: Case): boolean {
  const related =
    a.pin.place?.event === b.pin.place?.event ||
    a.failure.symptom.kind !== "deviation" ||
    actionNames(a.pin.place).some((name) => actionNames(b.pin.place).includes(name));
  return related && gist(a) === gist(b);
}

/** The same unusual input, or the same slip, in the same row. */
function hasSameTrigger({ pin: a }: Case, { pin: b }: Case): boolean {
  const inputClass = a.at.move?.inputClass;
  const sameInput = inputClass === b.at.move?.inputClass && Boolean(inputClass?.tags.includes("sweep"));
  return a.place?.event === b.place?.event && (sameInput || (a.slip !== undefined && a.slip === b.slip));
}

function culprits({ sensitive = [], failure }: Case): string[] {
  return sensitive.map((name) => `${name}=${failure.path.parameters[name]}`);
}

/** Rare inputs that a shortest trace needs although they lead to no other state. */
function preparations({ failure: { path } }: Case): string[] {
  return path
    .steps()
    .slice(1, -1)
    .filter(
      ({ move, step, parent }) => (move?.inputClass.weight ?? 1) < 1 && step.state === parent?.step.state,
    )
    .map(({ step }) => `${step.cells[0]?.event} ${path.input.type}`);
}

/** Whether two faulty cells probably have one cause. */
export function looksAlike(a: Case, b: Case): boolean {
  const share = (marks: (one: Case) => string[]): boolean => marks(a).some((mark) => marks(b).includes(mark));
  return (
    a.failure === b.failure ||
    failsAlike(a, b) ||
    hasSameTrigger(a, b) ||
    share(culprits) ||
    share(preparations)
  );
}
