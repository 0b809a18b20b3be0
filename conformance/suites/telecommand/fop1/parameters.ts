import { LARGEST, range } from "../../../profile/parameters.js";

export const parameters = {
  k: range(1, 255),
  t1Ms: range(1, LARGEST, { usual: 100_000, timer: true }),
  transmissionLimit: range(1, LARGEST, { usual: 6 }),
  timeoutType: range(0, 1),
};
