import {
  booleanField,
  catalogue,
  cellsOf,
  type FaultEntry,
  type Handler,
  hexField,
  type Output,
  type PlainOptions,
  type Reply,
  type Request,
} from "../adapter.js";
import { checkParameter, integerField } from "../bounds.js";
import { decoderHandler, hexOf } from "../decoder-handler.js";
import { makeReply } from "../reply.js";
import { readSettings, type Settings } from "../settings.js";
import { cltuReceiverCornerEntries } from "./corner-faults.js";

const START = "eb90";
const BLOCK = "cf389a5d68e9c2aa";
const TAIL = "c5c5c5c5c5c5c579";

function witness(data: string, length = data.length * 4): Request[] {
  return [
    { in: "reset", correction: true, randomised: true, startErrors: 1, maxCodeblocks: 4 },
    { in: "activate" },
    { in: "bits", data, length },
  ];
}

const faultEntries = {
  startOnOctetsOnly: {
    kind: "Alignment assumed",
    breaks: "8.3.2d, 8.7",
    cells: ["S2/E3"],
    alike: ["S2/E8"],
    witness: witness(`5${START}${BLOCK}${TAIL}0`, 148),
  },
  startMustBeExact: {
    kind: "Check too strict",
    breaks: "8.3.2d",
    cells: ["S2/E3"],
    alike: ["S2/E8"],
    witness: witness(`eb91${BLOCK}${TAIL}`),
  },
  randomiserNotPreset: {
    kind: "Left-over data",
    breaks: "8.4.4, 8.7",
    // The table does not say whether the end of a CLTU, its start or its first codeblock presets it.
    cells: ["S2/E3"],
    alike: cellsOf("S3", "E2 E4 E5 E6 E7"),
    witness: witness((START + BLOCK + TAIL).repeat(2)),
  },
  lastDataBitMiscorrected: {
    kind: "Off by one",
    breaks: "8.7, 8.8.2a",
    cells: ["S3/E6"],
    witness: witness(`${START}cf389a5d68e9c3aa${TAIL}`),
  },
} satisfies Record<string, FaultEntry>;

export const cltuReceiverFaults = catalogue(faultEntries);

/** `searchResumes` is no reading of the suite's, which takes either at any time. */
const readings = { codeblockLimit: ["applied", "none"], searchResumes: ["after", "atStart"] } as const;

type CltuSettings = Settings<
  typeof readings,
  keyof typeof faultEntries | keyof typeof cltuReceiverCornerEntries
>;

export function createCltuReceiver(options: PlainOptions = {}): Handler {
  const settings = readSettings(options, readings, { ...faultEntries, ...cltuReceiverCornerEntries });
  return decoderHandler("cltu-receiver", options, (reset) => {
    for (const name of ["correction", "randomised", "startErrors", "maxCodeblocks"]) {
      checkParameter(options, name, reset[name]);
    }
    const receiver = new Receiver(settings, reset);
    return (request) => receiver.handle(request);
  });
}

/** Zero for a codeword. The parity bits travel complemented, and the filler is left out. */
function syndrome(block: number[]): number {
  let remainder = 0;
  for (const bit of block.slice(0, 63)) {
    remainder = (remainder << 1) | bit;
    if (remainder & 0x80) remainder ^= 0xc5;
  }
  return remainder ^ 0x7f;
}

function wrongBit(block: number[]): number | undefined {
  const target = syndrome(block);
  let single = 1;
  for (let position = 62; position >= 0; position--) {
    if (single === target) return position;
    single <<= 1;
    if (single & 0x80) single ^= 0xc5;
  }
  return undefined;
}

function ones(value: number): number {
  let count = 0;
  for (let rest = value; rest !== 0; rest >>= 1) count += rest & 1;
  return count;
}

class Receiver {
  private readonly correction: boolean;
  private readonly randomised: boolean;
  private readonly startErrors: number;
  private readonly maxCodeblocks: number;
  private state: "S1" | "S2" | "S3" = "S1";
  private window = 0;
  private bitsInWindow = 0;
  private polarity = 0;
  private generator = 0xff;
  private block: number[] = [];
  private decoded: number[] = [];
  private out: Output[] = [];

  constructor(
    private readonly settings: CltuSettings,
    reset: Request,
  ) {
    this.correction = booleanField(reset, "correction");
    this.randomised = booleanField(reset, "randomised");
    this.startErrors = integerField(reset, "startErrors", 0, 1);
    this.maxCodeblocks = integerField(reset, "maxCodeblocks", 1);
    if (settings.edition === "ecss" && !(this.correction && this.randomised && this.startErrors === 1)) {
      throw new Error("ECSS requires correction, randomisation and one wrong bit allowed at the start");
    }
  }

  handle(request: Request): Reply {
    this.out = [];
    if (request.in === "activate") this.onActivate();
    else if (request.in === "deactivate") this.onDeactivate();
    else if (request.in === "bits") this.onBits(request);
    else if (request.in !== "reset") throw new Error(`unknown input "${request.in}"`);
    return makeReply(this.out, this.state, this.settings);
  }

  private onActivate(): void {
    if (this.state !== "S1") return;
    this.state = "S2";
    if (!this.settings.variant) this.bitsInWindow = 0;
  }

  private onDeactivate(): void {
    if (this.state === "S3") this.endCltu(!this.settings.variant);
    this.state = "S1";
  }

  private onBits(request: Request): void {
    const data = Buffer.from(hexField(request, "data"), "hex");
    const length = integerField(request, "length", 0, data.length * 8);
    const { without } = this.settings;
    if (without.has("bitOffset") && length % 8 !== 0) throw new Error("the profile allows whole octets only");
    if (without.has("stream") && length % 64 !== 16) throw new Error("the profile allows whole CLTUs only");
    for (let index = 0; index < length; index++) {
      this.onBit((data.readUInt8(index >> 3) >> (7 - (index % 8))) & 1);
    }
  }

  private onBit(bit: number): void {
    this.window = ((this.window << 1) | bit) & 0xffff;
    this.bitsInWindow++;
    if (
      this.settings.faults.has("startSequenceInDataRestarts") &&
      this.block.length === 15 &&
      this.window === 0xeb90
    )
      this.endCltu(false);
    if (this.state === "S2") this.search();
    else if (this.state === "S3" && this.block.push(bit ^ this.polarity) === 64) this.onCodeblock();
  }

  private search(): void {
    const { faults, variant } = this.settings;
    if (this.bitsInWindow < 16) return;
    if (faults.has("startOnOctetsOnly") && this.bitsInWindow % 8 !== 0) return;
    const allowed = faults.has("startMustBeExact") ? 0 : this.startErrors;
    const wrong = ones(this.window ^ 0xeb90);
    const inverted = variant && 16 - wrong <= allowed;
    if (wrong > allowed && !inverted) return;
    this.polarity = inverted ? 1 : 0;
    if (!faults.has("randomiserNotPreset")) this.generator = 0xff;
    this.state = "S3";
  }

  private onCodeblock(): void {
    const { block } = this;
    const { variant, readings } = this.settings;
    this.block = [];
    if (!this.repair(block)) {
      this.endCltu(true);
      if (!variant) this.bitsInWindow = 0;
      if (readings.searchResumes === "atStart") for (const bit of block) this.onBit(bit);
    } else if (readings.codeblockLimit === "applied" && this.decoded.length === this.maxCodeblocks * 7) {
      this.endCltu(!variant);
      this.bitsInWindow = 0;
    } else if (this.settings.faults.has("codeblockCountSigned") && this.decoded.length === 127 * 7) {
      this.endCltu(false);
    } else {
      for (let at = 0; at < 56; at += 8) {
        const bits = block.slice(at, at + 8);
        this.decoded.push(bits.reduce((octet, bit) => (octet << 1) | (bit ^ this.randomBit()), 0));
      }
    }
  }

  private repair(block: number[]): boolean {
    if (syndrome(block) === 0) return true;
    let position = this.correction ? wrongBit(block) : undefined;
    if (position === undefined) return false;
    if (position === 55 && this.settings.faults.has("lastDataBitMiscorrected")) position = 54;
    block[position] = block[position] ? 0 : 1;
    return true;
  }

  private randomBit(): number {
    if (!this.randomised) return 0;
    const bit = this.generator & 1;
    // The mask is h(x) of 8.4.3 without its leading term.
    this.generator = (this.generator >> 1) | ((ones(this.generator & 0x5f) & 1) << 7);
    return bit;
  }

  private endCltu(deliver: boolean): void {
    if (deliver && this.decoded.length > 0) {
      this.out.push({ type: "deliver", data: hexOf(Uint8Array.from(this.decoded), this.settings.variant) });
    }
    this.block = [];
    this.decoded = [];
    this.state = "S2";
  }
}
