import type { Fop } from "./fop1-actions.js";
import { mod256, setVrCommand, UNLOCK } from "./wire.js";

const OF_ONE_OCTET = ["setVs", "initiateWithSetVr"];

export function onDirective(fop: Fop, id: number, directive: string, given: number): void {
  const { edition, variant, without } = fop.settings;
  // Only ECSS has a qualifier refused, and an octet cannot hold one that would be.
  const isOctet = (edition === "ccsds" && variant) || without.has("qualifierOverflow");
  const value = isOctet && OF_ONE_OCTET.includes(directive) ? mod256(given) : given;
  if (!isAllowed(fop, directive, value)) {
    fop.respond("directive", id, "reject");
    if (fop.has("invalidDirectiveSetsTimeoutType") && fop.state === "S2" && hasBadQualifier(directive, value))
      fop.parameters.timeoutType = value;
    return;
  }
  fop.respond("directive", id, "accept");
  const finished = execute(fop, id, directive, value);
  if (finished) fop.respond("directive", id, "confirm");
}

function within(value: number, min: number, max: number): boolean {
  return Number.isInteger(value) && value >= min && value <= max;
}

/** For a directive that was rejected: tells E40 from a rejection for the state alone. */
function hasBadQualifier(directive: string, value: number): boolean {
  return OF_ONE_OCTET.includes(directive) ? !within(value, 0, 255) : !Number.isNaN(value);
}

function isAllowed(fop: Fop, directive: string, value: number): boolean {
  const initial = fop.state === "S6";
  const suspended = fop.suspendedIn !== undefined;
  switch (directive) {
    case "initiate":
    case "initiateWithClcwCheck":
      return initial;
    case "initiateWithUnlock":
      return initial && fop.ready.BC;
    case "initiateWithSetVr":
      return initial && fop.ready.BC && within(value, 0, 255);
    case "terminate":
      return true;
    case "resume":
      return initial && suspended;
    case "setVs":
      return initial && (!suspended || fop.has("setVsWhileSuspended")) && within(value, 0, 255);
    case "setWindow":
      return within(value, 1, 255);
    case "setT1":
    case "setTransmissionLimit":
      return within(value, 1, Number.MAX_SAFE_INTEGER);
    case "setTimeoutType":
      return within(value, 0, 1);
    default:
      return false;
  }
}

/** Returns false when the confirm has to wait for a CLCW. */
function execute(fop: Fop, id: number, directive: string, value: number): boolean {
  const { suspendedIn } = fop;
  switch (directive) {
    case "initiate":
      fop.initialise();
      if (fop.has("initiateKeepsSuspendState")) fop.suspendedIn = suspendedIn;
      fop.state = "S1";
      break;
    case "initiateWithClcwCheck":
      fop.initialise();
      fop.initiateId = id;
      fop.startTimer();
      fop.state = "S4";
      return false;
    case "initiateWithUnlock":
      fop.initialise();
      fop.transmitBc(id, UNLOCK);
      fop.state = "S5";
      return false;
    case "initiateWithSetVr":
      fop.initialise();
      fop.vs = value;
      if (!fop.has("setVrLeavesNnr")) fop.nnr = value;
      fop.transmitBc(id, setVrCommand(value));
      fop.state = "S5";
      return false;
    case "terminate":
      if (fop.state !== "S6") fop.alert("term");
      else if (fop.has("terminateEndsSuspension")) fop.suspendedIn = undefined;
      break;
    case "resume":
      if (!(suspendedIn === "S2" && fop.has("resumeWithoutTimer"))) fop.startTimer();
      if (fop.has("resumeLeaksTimer") && ++fop.timersTaken > 32) fop.cancelTimer();
      fop.state = suspendedIn ?? "S6";
      fop.suspendedIn = undefined;
      break;
    case "setVs":
      fop.vs = value;
      fop.nnr = value;
      break;
    case "setWindow":
      fop.parameters.k = value;
      break;
    case "setT1":
      fop.parameters.t1Ms = fop.has("t1QualifierInSixteenBits") ? value % 0x10000 : value;
      if (fop.has("setT1RestartsTimer") && fop.deadline !== undefined) fop.startTimer();
      break;
    case "setTransmissionLimit":
      fop.parameters.transmissionLimit = value;
      break;
    case "setTimeoutType":
      fop.parameters.timeoutType = value;
      break;
  }
  return true;
}
