import type { Report } from "./format.js";
import { messageText, plural } from "./words.js";

/** What the complete suite proves, and of which abstraction. */
export function theoremTexts({ complete, findings }: Report): string[] {
  if (!complete) return [];
  const { extraStates, states, transitions, classes, parameters, tests, agreed } = complete;
  const suite = `the ${plural(tests, "test")} of the complete suite`;
  if (agreed < tests)
    return [`Nothing is proved, because only ${agreed.toLocaleString("en")} of ${suite} ran and agreed.`];
  const caught =
    findings.length > 0 ? " The faults above lie outside the abstraction, or need more states." : "";
  const given =
    Object.keys(parameters).length > 0
      ? ` It starts from ${messageText({ type: "reset", ...parameters })}.`
      : "";
  return [
    `Proved, since all ${suite.replace("the ", "")} agreed: every deterministic implementation that treats the inputs of each class alike, and that has at most ${plural(states + extraStates, "state")} on them (${extraStates} more than the abstraction), would have been caught if it answered any input sequence of the abstraction wrongly.${caught}`,
    `The abstraction has ${plural(states, "state")} and ${plural(transitions, "transition")}, with numbers taken relative to each other and data left out.${given} Its ${classes.length} classes of input are: ${classes.join("; ")}.`,
  ];
}
