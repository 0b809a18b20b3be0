import { expect, test } from "vitest";
import { plain } from "../../../adapters/plain/index.js";
import { certify } from "../../../certify/certify.js";
import { inProcess } from "../../../run/local-link.js";
import { spwrTx } from "./suite.js";

test("a sender that cuts long SDUs shorter than it could is inconclusive, not failed", async () => {
  const parameters = { maxDataLength: [6], maxSduLength: [7], window: [3], flowControl: [false] };
  const cutting = () => {
    const handle = plain["spwr-tx"]({});
    return (request) => handle(request.in === "reset" ? { ...request, maxDataLength: 5 } : request);
  };
  const report = await certify(spwrTx, {
    connect: inProcess(cutting),
    profile: { parameters, payloads: ["0102", "01020304050607"] },
  });
  expect([report.verdict, report.undecided]).toEqual([
    "inconclusive",
    [expect.stringContaining("another legal way")],
  ]);
});
