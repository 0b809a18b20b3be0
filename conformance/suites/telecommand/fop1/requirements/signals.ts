import type { Fop1Output } from "../../../../../machines/telecommand/fop1/messages.js";
import { allOf } from "../../../requirements.js";
import { isDue, type Needed, newFrame, SENDING_NEW, type When, when } from "./steps.js";

type Response = Extract<Fop1Output, { type: "response" }>;

export const REMOVE = "Remove acknowledged frames from Sent_Queue";
export const SUSPENDS = [1, 2, 3, 4].map((state) => `SS := ${state}, Suspend`);

const DIRECTIVES = Array.from({ length: 18 }, (_, at) => `E${23 + at}`);
/** The events that end in an Alert, by its reason. */
const EXCEPTIONS = ["E101 E102", "E16 E17 E18", "E14", "E4 E5", "E13", "E3 E7 E15", "E42 E44 E46"];

function owing(name: string, to: Response["to"], ...results: Response["result"][]): When {
  const isIt = (one: Fop1Output): boolean =>
    one.type === "response" && one.to === to && results.includes(one.result);
  return when(`${name} is due`, (seen) => isDue(seen, isIt));
}

/** Where an action was not begun at all, the fault lies with whatever should have called for it. */
export function beside(name: string, word: string): When {
  return when(name, ({ reply }) => reply?.includes(`"${word}"`) ?? true);
}

function identifiers(to: Response["to"], name: string): Needed {
  const isAlone = when(`it answers only ${name}`, ({ step }) =>
    step.outputs.every((one) => one.type !== "response" || one.to === to),
  );
  return { output: "response", fields: "id", when: isAlone };
}

export const directiveIds = identifiers("directive", "directives");
export const adIds = identifiers("AD", "AD requests");
export const bdIds = identifiers("BD", "BD requests");

const adConfirm = owing("a Positive Confirm of an FDU", "AD", "confirm");
export const severalIds: Needed = {
  cells: "E2 E6",
  output: "response",
  fields: "id",
  when: allOf(
    when("several requests await a Confirm", ({ from }) => from.vars.sentQueue.length > 1),
    adConfirm,
  ),
};

const TAKEN_AS_INVALID = /^takes the input for E40 /;
export const directiveTypes: Needed[] = [
  ...[
    "S6/E23",
    "S6/E24",
    "S6/E25",
    "S6/E27",
    "E29",
    "E31 E32 E33 E34",
    "S6/E35",
    "E36",
    "E37",
    "E38",
    "E39",
  ].map((cells): Needed => ({ cells, shows: TAKEN_AS_INVALID })),
  {
    cells: "E40",
    when: when(
      "the type of a directive is unknown",
      ({ raw }) => raw.type === "directive" && raw.directive === "invalid",
    ),
    shows: /^field response result/,
  },
];

function qualifier(name: string, directive: string, isLow: boolean, cells: string): Needed {
  return {
    cells,
    trigger: "the qualifier is out of range",
    when: when(
      `${name} is too ${isLow ? "low" : "high"}`,
      ({ raw }) =>
        raw.type === "directive" && raw.directive === directive && Number(raw.value) <= 0 === isLow,
    ),
  };
}

/** Outside S6 the first two are rejected whatever their qualifier. */
export const qualifiers: Needed[] = [
  ...[true, false].flatMap((isLow) => [
    qualifier("V*(R)", "initiateWithSetVr", isLow, "S6/E40"),
    qualifier("V*(S)", "setVs", isLow, "S6/E40"),
    qualifier("K", "setWindow", isLow, "E40"),
  ]),
  qualifier("Transmission_Limit", "setTransmissionLimit", true, "E40"),
  qualifier("Timeout_Type", "setTimeoutType", false, "E40"),
];

const unanswered: Needed = {
  when: owing("an Accept or a Reject of a directive", "directive", "accept", "reject"),
  shows: /^missing response (accept|reject) directive/,
};
/** The first takes the blame for a patch, and the others ask for every type of directive. */
export const directiveAnswers: Needed[] = [
  { ...unanswered, cells: DIRECTIVES.join(" ") },
  ...["E23", "E24", "E25", "E27", "E29", "E30", "E31 E32 E33 E34", "E35", "E36", "E37", "E38", "E39"].map(
    (cells): Needed => ({ ...unanswered, cells, output: "response" }),
  ),
];

const NO_DIRECTIVE_CONFIRM = /^missing response (confirm|negativeConfirm) directive/;
const refusedInitiate = (state: string): Needed => ({
  cells: state,
  action: "Alert",
  when: owing("a Negative Confirm of a directive", "directive", "negativeConfirm"),
  shows: NO_DIRECTIVE_CONFIRM,
});
export const purgedBcFrame = refusedInitiate("S5");
export const purgedClcwCheck = refusedInitiate("S4");
export const directiveConfirms: Needed[] = [
  { action: "Confirm", shows: NO_DIRECTIVE_CONFIRM },
  { action: "Confirm the Initiate directive", shows: NO_DIRECTIVE_CONFIRM },
  { action: "Hold the Confirm", shows: /^later missing response \w*[cC]onfirm directive/ },
  purgedClcwCheck,
  purgedBcFrame,
];

const alertIsDue = when("an Alert is due", (seen) => isDue(seen, ({ type }) => type === "alert"));
export const exceptions: Needed[] = [
  { cells: EXCEPTIONS.join(" "), when: alertIsDue, shows: /^missing alert/ },
  ...EXCEPTIONS.map((cells): Needed => ({ cells, output: "alert", shows: /^missing alert/ })),
];
export const reasons: Needed[] = [
  ...[...EXCEPTIONS, "E29"].map((cells): Needed => ({ cells, output: "alert", fields: "reason" })),
  { cells: EXCEPTIONS.join(" "), when: alertIsDue, shows: /^field alert reason/ },
];
export const suspensions = SUSPENDS.map((action): Needed => ({ action, shows: /^missing suspend/ }));

const adNegativeConfirm = owing("a Negative Confirm of an FDU", "AD", "negativeConfirm");
const adReject = owing("a Reject of an FDU", "AD", "reject");
const NO_AD_REJECT = /^missing response reject AD/;

export const purgedFrames = (action: string): Needed => ({
  action,
  when: adNegativeConfirm,
  shows: /^missing response negativeConfirm AD|^does not update the Sent_Queue/,
});
export const purgedFdu = (action: string): Needed => ({
  action,
  when: adReject,
  shows: /^missing response reject AD|^does not update the Wait_Queue/,
});
export const severalPurged: Needed = {
  ...purgedFrames("Alert"),
  when: allOf(
    when("the Sent_Queue holds several frames", ({ from }) => from.vars.sentQueue.length > 1),
    adNegativeConfirm,
  ),
};
/** Only CLCWs, since after a request or its refusal a Reject could be meant for that request. */
export const nothingWaiting: Needed = {
  cells: "E3 E4 E13 E14 E15",
  action: "Alert",
  when: when("the Wait_Queue is empty", ({ from }) => from.vars.waitQueue === undefined),
  shows: /^unexpected response reject/,
};

export const adAnswers: Needed[] = [
  {
    cells: SENDING_NEW,
    when: allOf(newFrame, owing("its Accept", "AD", "accept"), beside("its frame is seen", "transmit")),
    shows: /^missing response accept AD/,
  },
  { cells: "E19", when: adReject, shows: NO_AD_REJECT },
  { cells: "E20", when: adReject, shows: NO_AD_REJECT },
  { ...purgedFdu("Alert"), shows: NO_AD_REJECT },
];
export const acknowledged: Needed = {
  action: REMOVE,
  when: adConfirm,
  shows: /^missing response confirm AD/,
};
export const adConfirms: Needed[] = [
  acknowledged,
  ...["Alert", "Initialise"].map((action) => ({
    ...purgedFrames(action),
    shows: /^missing response negativeConfirm AD/,
  })),
];
export const bdAnswers: Needed = { cells: "E21 E22 E45", shows: /^missing response (accept|reject) BD/ };
