import { messageOf } from "../base/problem.js";
import type { Request } from "../model/path.js";
import type { Connect, Exchange } from "./link.js";

export type Handler = (request: Request) => unknown;

/** An adapter that is a function in this process. It may return a promise. */
export function inProcess(create: () => Handler): Connect {
  return async () => {
    const handle = create();
    let queue: Promise<unknown> = Promise.resolve();
    const answer = async (text: string): Promise<Exchange> => {
      const replies: string[] = [];
      for (const line of text.slice(0, -1).split("\n")) {
        try {
          const reply = handle(JSON.parse(line));
          replies.push(JSON.stringify((reply instanceof Promise ? await reply : reply) ?? {}));
        } catch (error) {
          replies.push(JSON.stringify({ error: messageOf(error) }));
        }
      }
      return { replies };
    };
    return {
      exchange: ({ text }) => {
        const exchange = queue.then(() => answer(text));
        queue = exchange;
        return exchange;
      },
      log: () => "",
      close: async () => {},
    };
  };
}
