import {
  booleanField,
  type Handler,
  hello,
  hexField,
  numberField,
  type PlainOptions,
  type Reply,
  type Request,
} from "../adapter.js";
import { makeReply } from "../reply.js";
import { readSettings } from "../settings.js";
import { Fop, fop1Readings, frameFaults } from "./fop1-actions.js";
import { onClcw } from "./fop1-clcw.js";
import { fop1CornerEntries } from "./fop1-corner-faults.js";
import { onDirective } from "./fop1-directives.js";
import { fop1FaultEntries } from "./fop1-faults.js";
import type { FrameType } from "./wire.js";

export function createFop1(options: PlainOptions = {}): Handler {
  const settings = readSettings(options, fop1Readings, {
    ...fop1FaultEntries,
    ...fop1CornerEntries,
    ...frameFaults,
  });
  let fop: Fop | undefined;
  return (request: Request): Reply => {
    if (request.in === "hello") return hello("fop1", options);
    if (request.in === "reset") {
      fop = new Fop(settings, {
        scid: numberField(request, "scid"),
        vcid: numberField(request, "vcid"),
        k: numberField(request, "k"),
        t1Ms: numberField(request, "t1Ms"),
        transmissionLimit: numberField(request, "transmissionLimit"),
        timeoutType: numberField(request, "timeoutType"),
      });
    } else if (fop) {
      fop.out = [];
      onInput(fop, request);
      answerAtOnce(fop);
    } else {
      throw new Error("no reset yet");
    }
    return makeReply(fop.out, fop.state, settings);
  };
}

function onInput(fop: Fop, request: Request): void {
  switch (request.in) {
    case "directive": {
      const value = typeof request.value === "number" ? request.value : Number.NaN;
      onDirective(fop, numberField(request, "id"), String(request.directive), value);
      break;
    }
    case "transfer": {
      const id = numberField(request, "id");
      const data = hexField(request, "data");
      if (request.service === "AD") onAdRequest(fop, id, data);
      else if (request.service === "BD") onBdRequest(fop, id, data);
      else throw new Error('"service" must be AD or BD');
      break;
    }
    case "clcw": {
      const clcw = hexField(request, "clcw");
      if (clcw.length !== 8) throw new Error('"clcw" must be four octets');
      onClcw(fop, Number.parseInt(clcw, 16));
      break;
    }
    case "lower":
      onLower(fop, frameTypeField(request), booleanField(request, "accept"));
      break;
    case "rejectNext":
      if (!fop.settings.with.has("rejectNext")) throw new Error("the profile does not offer rejectNext");
      fop.rejectNext.add(frameTypeField(request));
      break;
    case "wait":
      passTime(fop, numberField(request, "ms"));
      break;
    default:
      throw new Error(`unknown input "${request.in}"`);
  }
}

function frameTypeField({ frameType }: Request): FrameType {
  if (frameType === "AD" || frameType === "BC" || frameType === "BD") return frameType;
  throw new Error('"frameType" must be AD, BC or BD');
}

function onAdRequest(fop: Fop, id: number, data: string): void {
  if (fop.waiting || fop.state === "S4" || fop.state === "S5" || fop.state === "S6") {
    fop.respond("AD", id, "reject");
    return;
  }
  if (fop.has("alertLeaksFrame") && fop.framesLost >= 16) {
    fop.respond("AD", id, "reject");
    return;
  }
  fop.waiting = { id, data };
  fop.lastService = "AD";
  if (fop.state !== "S3") fop.lookForFdu();
}

function bdAccept({ settings }: Fop): "both" | "request" | "lower" {
  return settings.edition === "ecss" ? "lower" : settings.readings.bdAccept;
}

function onBdRequest(fop: Fop, id: number, data: string): void {
  if (!fop.ready.BD) {
    fop.respond("BD", id, "reject");
    return;
  }
  fop.lastService = "BD";
  if (bdAccept(fop) !== "lower") fop.respond("BD", id, "accept");
  fop.transmitBd({ id, data });
}

/** Runs only once an event is done with, because 7.9.1.2 lets no event interrupt another. */
function answerAtOnce(fop: Fop): void {
  if (!fop.settings.without.has("lower") && !fop.settings.with.has("pulledFrames")) return;
  // With the flag never cleared, an instant lower layer would be fed the same frame for ever.
  const rounds = fop.has("bcRetransmitFlagKept") ? 2 : Number.POSITIVE_INFINITY;
  let bcAnswers = 0;
  for (let frameType = fop.unanswered[0]; frameType; frameType = fop.unanswered[0]) {
    if (frameType === "BC" && ++bcAnswers >= rounds && fop.bcFrame) fop.bcFrame.retransmit = false;
    onLower(fop, frameType, !fop.rejectNext.delete(frameType));
  }
}

function onLower(fop: Fop, frameType: FrameType, accept: boolean): void {
  const index = fop.unanswered.indexOf(frameType);
  if (index < 0) throw new Error(`no ${frameType} transmit request is outstanding`);
  fop.unanswered.splice(index, 1);

  if (!accept) {
    if (fop.settings.readings.outFlagAfterReject === "ready") fop.ready[frameType] = true;
    else fop.rejected.push(frameType);
    if (frameType === "BD" && !fop.settings.variant) fop.respond("BD", fop.bdId, "reject");
    fop.alert("LLIF");
  } else if (frameType === "AD") {
    onAdAccept(fop);
  } else if (frameType === "BC") {
    fop.ready.BC = true;
    if (fop.state === "S5") fop.lookForDirective();
    if (fop.has("bcAcceptLooksForFdu") && fop.state === "S1") fop.lookForFdu();
  } else {
    fop.ready.BD = true;
    if (bdAccept(fop) !== "request") fop.respond("BD", fop.bdId, "accept");
  }
}

function onAdAccept(fop: Fop): void {
  if (fop.state === "S6" && fop.has("lateAcceptIgnored")) return;
  fop.ready.AD = true;
  switch (fop.state) {
    case "S1":
    case "S2":
      fop.lookForFdu();
      break;
    case "S3":
      if (fop.has("acceptSendsDuringWait")) fop.lookForFdu();
      break;
    case "S6":
      if (fop.has("lateAcceptAlerts")) fop.alert("LLIF");
      break;
  }
}

function passTime(fop: Fop, ms: number): void {
  const end = fop.now + ms;
  while (fop.deadline !== undefined && fop.deadline <= end) {
    fop.now = fop.deadline;
    fop.cancelTimer();
    onTimer(fop);
    answerAtOnce(fop);
  }
  fop.now = end;
}

function onTimer(fop: Fop): void {
  const { transmissionLimit, timeoutType } = fop.parameters;
  const isAtLimit = fop.has("limitComparedForEquality")
    ? fop.count === transmissionLimit
    : fop.count >= transmissionLimit;
  if (isAtLimit || fop.state === "S4") {
    if (timeoutType === 1 && fop.state !== "S5") fop.suspend();
    else fop.alert("T1");
    return;
  }
  switch (fop.state) {
    case "S1":
    case "S2":
      fop.initiateRetransmission();
      fop.lookForFdu();
      if (timeoutType === 1 && fop.has("timeoutLeavesRetransmit")) fop.state = "S1";
      break;
    case "S3":
      if (timeoutType === 0 && fop.has("timeoutInWaitRestartsTimer")) fop.startTimer();
      break;
    case "S5":
      fop.initiateRetransmission();
      fop.lookForDirective();
      break;
  }
}
