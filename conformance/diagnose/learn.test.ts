import { expect, test } from "vitest";
import { learn } from "./learn.js";
import { fittedTo, isClear, triggerText } from "./trigger.js";

const fact = (name, role = "value") => ({ name, role, cost: 1, of: (occasion) => occasion[name] });
const facts = [fact("length"), fact("octet"), fact("verified")];
const all = () =>
  [0, 1, 4, 8].flatMap((length) =>
    [0, 5, 31, 32, 200].flatMap((octet) => [true, false].map((verified) => ({ length, octet, verified }))),
  );

function fitFor(fails, occasions = all()) {
  const failing = occasions.filter(fails);
  const examples = failing.map((occasion) => ({ occasions: [occasion], weight: 1 }));
  return learn({
    seed: failing.at(-1),
    facts,
    examples,
    counterexamples: occasions.filter((one) => !fails(one)),
  });
}

test.each([
  [({ length }) => length === 0, "only when length = 0"],
  [({ octet }) => octet >= 32, "only when octet ≥ 32"],
  [({ octet, length }) => octet >= 32 && length === 0, "only when length = 0, and octet ≥ 32"],
  [() => true, undefined],
])("the trigger of %s is learnt", (fails, text) => {
  const { trigger, precision } = fitFor(fails);
  expect([triggerText(trigger), precision]).toEqual([text, 1]);
});

test("a bound reaches to the nearest counterexample, but is stated as it was seen", () => {
  const seen = all().filter(({ octet }) => octet !== 31 && octet !== 32);
  const [term] = fitFor(({ octet }) => octet >= 32, seen).trigger;
  expect(term).toMatchObject({ relation: "≥", value: 6 });
  expect(fittedTo(term, [{ octet: 200 }])).toMatchObject({ relation: "≥", value: 200 });
});

test("failures that no fact explains give no clear trigger", () => {
  const occasions = all().flatMap((one) => [one, { ...one, hidden: true }]);
  const { trigger, precision } = fitFor(({ hidden }) => hidden, occasions);
  expect([precision, isClear(trigger, precision)]).toEqual([0.5, false]);
});
