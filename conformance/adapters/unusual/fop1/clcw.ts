import type { Fop1 } from "./machine.js";
import type { Edition } from "./types.js";

const CONTROL_WORD_TYPE = 0x80000000;
const VERSION = 0x60000000;
const SPARES = 0x00030100;
const LOCKOUT = 0x2000;
const WAIT = 0x1000;
const RETRANSMIT = 0x0800;

interface Report {
  nr: number;
  wait: boolean;
  retransmit: boolean;
}

function screen(edition: Edition, word: number, vcid: number): "valid" | "invalid" | "foreign" {
  const ours = ((word >>> 24) & 3) === 1 && ((word >>> 18) & 63) === vcid;
  if (edition === "ecss") {
    return ours && !(word & (CONTROL_WORD_TYPE | VERSION | SPARES)) ? "valid" : "invalid";
  }
  // ISO 2.1.2.1 checks the COP and the channel outside the table, so a mismatch is no event.
  if (!ours) return "foreign";
  // TC 4.2.1.2: a word of the other type is not a CLCW at all.
  if (word & CONTROL_WORD_TYPE) return "foreign";
  // TC 4.2.1.7 and 4.2.1.10 bind the sender, and ISO never defines E15, so spares go unread.
  return word & VERSION ? "invalid" : "valid";
}

function whileInitialising(fop: Fop1, { nr, wait, retransmit }: Report): void {
  const all = nr === fop.vs;
  const acknowledges = nr !== fop.nnr;
  if (all && wait && !retransmit) {
    fop.alert("CLCW");
  } else if (fop.state === "S4" && (acknowledges || (all && retransmit))) {
    // ECSS table 7-4 names this Alert for cells that table 7-8 holds to be out of reach.
    fop.alert("synch");
  } else if (all && !retransmit) {
    // ECSS table 7-8 leaves S5/E2 open, and 7.2.2.2 asks only for a clean CLCW.
    fop.nnr = nr;
    fop.completeInitiation();
  }
}

function withoutRetransmit(fop: Fop1, { nr, wait }: Report): void {
  if (wait) {
    fop.alert("CLCW");
  } else if (nr !== fop.nnr) {
    fop.removeAcknowledgedFrames(nr);
    if (nr === fop.vs) fop.port.cancelTimer();
    fop.lookForFdu();
    fop.state = "S1";
  } else if (fop.state !== "S1") {
    fop.alert("synch");
  }
}

function withRetransmit(fop: Fop1, { nr, wait }: Report): void {
  if (nr === fop.vs) {
    fop.alert("synch");
    return;
  }
  const acknowledges = nr !== fop.nnr;
  const limit = fop.settings.transmissionLimit;
  if (acknowledges) fop.removeAcknowledgedFrames(nr);
  if (limit === 1) {
    fop.alert("limit");
    return;
  }
  const due = acknowledges || (fop.state !== "S2" && fop.transmissionCount < limit);
  if (due && !wait) {
    fop.initiateRetransmission();
    fop.lookForFdu();
  }
  fop.state = wait ? "S3" : "S2";
}

export function clcwArrives(fop: Fop1, word: number, vcid: number): void {
  const kind = screen(fop.edition, word, vcid);
  if (kind === "foreign" || fop.state === "S6") return;
  const report: Report = {
    nr: word & 255,
    wait: (word & WAIT) !== 0,
    retransmit: (word & RETRANSMIT) !== 0,
  };
  if (kind === "invalid") {
    fop.alert("CLCW");
  } else if (word & LOCKOUT) {
    if (fop.state !== "S5") fop.alert("lockout");
  } else if (((report.nr - fop.nnr) & 255) > ((fop.vs - fop.nnr) & 255)) {
    if (fop.state !== "S5") fop.alert("NNR");
  } else if (fop.state === "S4" || fop.state === "S5") {
    whileInitialising(fop, report);
  } else if (report.retransmit) {
    withRetransmit(fop, report);
  } else {
    withoutRetransmit(fop, report);
  }
}
