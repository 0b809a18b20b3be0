import type { Fop1 } from "./machine.js";
import type { Settings } from "./types.js";

interface Directive {
  allowed(fop: Fop1, value: number): boolean;
  execute(fop: Fop1, value: number, id: number): void;
  confirmedByClcw?: true;
}

function within(value: number, min: number, max: number): boolean {
  return Number.isInteger(value) && value >= min && value <= max;
}

function isSequenceNumber(fop: Fop1, value: number): boolean {
  // ISO 2.5.1 takes sequence numbers modulo 256, and ISO 2.3.1.1 faults only unknown directives.
  return fop.edition === "ccsds" ? Number.isInteger(value) : within(value, 0, 255);
}

function widestWindow(fop: Fop1): number {
  // ECSS 7.2.2.12.2, 7.2.3.8: K is at most PW, which passes 127 only with a Transmission_Limit of 1.
  return fop.edition === "ecss" && fop.settings.transmissionLimit > 1 ? 127 : 255;
}

function canSendBc(fop: Fop1): boolean {
  return fop.state === "S6" && fop.outFlags.BC === "ready";
}

function setSequenceNumbers(fop: Fop1, value: number): void {
  fop.vs = value & 255;
  fop.nnr = fop.vs;
}

function setup(key: keyof Settings, allowed: Directive["allowed"]): Directive {
  return {
    allowed,
    execute(fop, value): void {
      fop.settings[key] = value;
    },
  };
}

const DIRECTIVES: Record<string, Directive> = {
  initiate: {
    allowed: (fop): boolean => fop.state === "S6",
    execute(fop): void {
      fop.initialise();
      fop.state = "S1";
    },
  },
  initiateWithClcwCheck: {
    confirmedByClcw: true,
    allowed: (fop): boolean => fop.state === "S6",
    execute(fop): void {
      fop.initialise();
      fop.startTimer();
      fop.state = "S4";
    },
  },
  initiateWithUnlock: {
    confirmedByClcw: true,
    allowed: canSendBc,
    execute(fop, _value, id): void {
      fop.initialise();
      fop.transmitBc(id, "00");
      fop.state = "S5";
    },
  },
  initiateWithSetVr: {
    confirmedByClcw: true,
    allowed: (fop, value): boolean => canSendBc(fop) && isSequenceNumber(fop, value),
    execute(fop, value, id): void {
      fop.initialise();
      setSequenceNumbers(fop, value);
      fop.transmitBc(id, (0x820000 | fop.vs).toString(16));
      fop.state = "S5";
    },
  },
  terminate: {
    allowed: (): boolean => true,
    execute(fop): void {
      if (fop.state !== "S6") fop.alert("term");
    },
  },
  resume: {
    allowed: (fop): boolean => fop.suspendState !== undefined,
    execute(fop): void {
      fop.startTimer();
      fop.state = fop.suspendState ?? fop.state;
      fop.suspendState = undefined;
    },
  },
  setVs: {
    allowed: (fop, value): boolean =>
      fop.state === "S6" && fop.suspendState === undefined && isSequenceNumber(fop, value),
    execute: setSequenceNumbers,
  },
  setWindow: setup("k", (fop, value): boolean => within(value, 1, widestWindow(fop))),
  setT1: setup("t1Ms", (_fop, value): boolean => value > 0),
  // ECSS 7.2.2.10 and ISO 2.2.1.12 put no ceiling on the limit.
  setTransmissionLimit: setup("transmissionLimit", (_fop, value): boolean => value >= 1),
  setTimeoutType: setup("timeoutType", (_fop, value): boolean => within(value, 0, 1)),
};

export function directiveArrives(fop: Fop1, id: number, name: string, value: number): void {
  const directive = Object.hasOwn(DIRECTIVES, name) ? DIRECTIVES[name] : undefined;
  if (!directive?.allowed(fop, value)) {
    fop.port.respond(id, "reject");
    return;
  }
  fop.port.respond(id, "accept");
  directive.execute(fop, value, id);
  if (directive.confirmedByClcw) {
    fop.initiateId = id;
  } else {
    fop.port.respond(id, "confirm");
  }
}
