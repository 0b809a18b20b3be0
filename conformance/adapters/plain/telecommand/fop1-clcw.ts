import type { Fop } from "./fop1-actions.js";
import { LOCKOUT, mod256, RETRANSMIT, WAIT } from "./wire.js";

export function onClcw(fop: Fop, word: number): void {
  if (fop.state === "S6") return;
  const handling = fop.has("clcwHeaderUnchecked") ? "process" : screen(fop, word);
  if (handling === "discard") return;

  const nr = mod256(word);
  const wait = (word & WAIT) !== 0;
  const retransmit = (word & RETRANSMIT) !== 0;
  // In S5 the FARM has yet to act on the BC frame, so its old flags and N(R) are no error.
  const bcPending = fop.state === "S5";

  if (handling === "alert") {
    fop.alert("CLCW");
  } else if (word & LOCKOUT) {
    if (!bcPending) fop.alert("lockout");
  } else if (nr === fop.vs) {
    if (retransmit) {
      if (!bcPending) fop.alert("synch");
    } else if (wait) {
      fop.alert("CLCW");
    } else {
      allAcknowledged(fop, nr);
    }
  } else if (!isOutstanding(fop, nr)) {
    // Table 7-4 lists this case under synch, table 7-8 under NN(R).
    const { variant, without } = fop.settings;
    const synch = fop.state === "S4" && variant && !without.has("NNR") && !without.has("synch");
    if (!bcPending) fop.alert(synch ? "synch" : "NNR");
  } else if (fop.state !== "S4" && !bcPending) {
    if (retransmit) retransmissionAsked(fop, nr, wait);
    else if (wait) fop.alert("CLCW");
    else someOutstanding(fop, nr);
  }
}

function screen(fop: Fop, word: number): "alert" | "discard" | "process" {
  const { edition, readings } = fop.settings;
  const badType = word >>> 31 !== 0;
  const badVersion = ((word >>> 29) & 3) !== 0;
  const otherCop = ((word >>> 24) & 3) !== 1 && !fop.has("otherCopObeyed");
  const otherChannel = ((word >>> 18) & 0x3f) !== fop.parameters.vcid;
  const badSpare = (word & (fop.has("lastSpareBitUnchecked") ? 0x30000 : 0x30100)) !== 0;

  if (edition === "ecss") {
    if (badType || badVersion || otherCop || badSpare) return "alert";
    return otherChannel ? readings.foreignClcw : "process";
  }
  if (otherChannel) return readings.clcwVcid;
  if (otherCop) return readings.clcwCop;
  if (badType && readings.clcwType !== "process") return readings.clcwType;
  if (badVersion && readings.clcwVersion !== "process") return readings.clcwVersion;
  return badSpare ? readings.clcwSpare : "process";
}

function isOutstanding(fop: Fop, nr: number): boolean {
  if (fop.has("nrNeverInvalid")) return true;
  if (fop.has("nrComparedWithoutWrap")) return nr >= fop.nnr && nr < fop.vs;
  const oldest = fop.has("waitingFduTakenAsOldest") && fop.waiting ? fop.vs : fop.nnr;
  return mod256(nr - oldest) < mod256(fop.vs - oldest);
}

function allAcknowledged(fop: Fop, nr: number): void {
  if (fop.state === "S4" || fop.state === "S5") {
    if (nr !== fop.nnr) return;
    fop.finishInitiate("confirm");
    if (fop.has("bcFrameNeverReleased") && fop.state === "S5") fop.bcFramesLost += 1;
    if (!(fop.state === "S5" && fop.has("bcAckLeavesTimer"))) fop.cancelTimer();
    fop.state = "S1";
  } else if (nr === fop.nnr) {
    if (fop.state !== "S1") fop.alert("synch");
  } else {
    fop.removeAcknowledged(nr);
    fop.cancelTimer();
    fop.lookForFdu();
    if (!(fop.state === "S2" && fop.has("fullAckStaysInRetransmit"))) fop.state = "S1";
  }
}

function someOutstanding(fop: Fop, nr: number): void {
  if (nr === fop.nnr) {
    if (fop.state !== "S1") fop.alert("synch");
    return;
  }
  fop.removeAcknowledged(nr);
  if (fop.state === "S1" && fop.has("partialAckCancelsTimer")) fop.cancelTimer();
  fop.lookForFdu();
  if (!(fop.state === "S3" && fop.has("partialAckStaysInWait"))) fop.state = "S1";
}

function retransmissionAsked(fop: Fop, nr: number, wait: boolean): void {
  const { transmissionLimit } = fop.parameters;
  const progress = nr !== fop.nnr;
  const countBefore = fop.count;
  if (progress) fop.removeAcknowledged(nr);

  if (transmissionLimit === 1) {
    fop.alert("limit");
  } else if (wait) {
    if (fop.state === "S3" && fop.has("ackInWaitKeepsCount")) fop.count = countBefore;
    fop.state = "S3";
  } else if (progress || (fop.count < transmissionLimit && fop.state !== "S2")) {
    fop.initiateRetransmission();
    fop.lookForFdu();
    fop.state = "S2";
  } else if (!(fop.state === "S3" && fop.has("exhaustedStaysInWait"))) {
    fop.state = "S2";
  }
}
