import type { Handler, Output, Reply, Request } from "../../plain/adapter.js";
import { Clock, type Pace } from "./clock.js";
import { type ChannelParameters, readParameters } from "./parameters.js";

export type Manner = "prompt" | "polling";

export interface Host {
  parameters: ChannelParameters;
  clock: Clock;
  emit(output: Output): void;
}

export interface Tep {
  input(request: Request): void;
}

export interface Product {
  name: string;
  profile: Record<string, unknown>;
  pace: Pace;
  /** Output types, in the order in which a reply groups them. */
  outputOrder: string[];
  create(host: Host): Tep;
}

/** Upper case, which the adapter protocol allows in replies. */
export function hex(octets: Buffer): string {
  return octets.toString("hex").toUpperCase();
}

function arrange(outputs: Output[], order: string[]): Output[] {
  // The adapter protocol gives no meaning to order across output types, or across SDU IDs.
  return outputs.sort((a: Output, b: Output): number => {
    const byType: number = order.indexOf(a.type) - order.indexOf(b.type);
    return byType || Number(b.id ?? 0) - Number(a.id ?? 0);
  });
}

function instantiate(product: Product, parameters: ChannelParameters): Handler {
  const clock: Clock = new Clock(product.pace);
  const outputs: Output[] = [];
  const mailbox: Request[] = [];
  const tep: Tep = product.create({
    parameters,
    clock,
    emit(output: Output): void {
      // 3.1: a primitive may have more parameters than the adapter protocol names.
      output.channelNumber = parameters.channel;
      outputs.push(output);
    },
  });
  const emptyMailbox = (): void => {
    for (const request of mailbox.splice(0)) {
      tep.input(request);
    }
  };
  return (request: Request): Reply => {
    if (request.in === "wait") {
      clock.advance(Number(request.ms));
    } else {
      mailbox.push(request);
      clock.at(product.pace.inputAt(clock.now), emptyMailbox, true);
      clock.advance(0);
    }
    return { out: arrange(outputs.splice(0), product.outputOrder) };
  };
}

export function createHandler(product: Product): Handler {
  let instance: Handler = (): Reply => ({ error: "no reset yet" });
  return (request: Request): Reply => {
    if (request.in === "hello") {
      return {
        protocol: 1,
        name: product.name,
        version: "1",
        profile: structuredClone(product.profile),
      };
    }
    if (request.in === "reset") {
      instance = instantiate(product, readParameters(request));
      return { out: [] };
    }
    try {
      return instance(request);
    } catch (error: unknown) {
      return { error: String(error) };
    }
  };
}
