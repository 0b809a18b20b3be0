import { describe, expect, it } from "vitest";
import type { Handler, Reply, Request } from "./adapter.js";
import { cornerFaults, faults, plain } from "./index.js";

function replies(handle: Handler, witness: Request[]): Reply[] {
  return witness.map((request) => {
    try {
      return handle(request);
    } catch (error) {
      return { error: String(error) };
    }
  });
}

describe.each(Object.entries(plain))("corner faults of plain %s", (machine, create) => {
  const corners = cornerFaults[machine] ?? [];

  it.each(corners)("shows $name at the last step of its witness only", ({ name, witness }) => {
    const sound = witness.map(create({}));
    const handle = create({ faults: [name] });
    const faulty = replies(handle, witness);
    expect(witness[0]?.in).toBe("reset");
    expect(faulty.slice(0, -1)).toEqual(sound.slice(0, -1));
    expect(faulty.at(-1)).not.toEqual(sound.at(-1));
    expect(replies(handle, witness), "after another reset").toEqual(faulty);
  });

  it("has some, and none with the name of another fault", () => {
    const names = [...corners, ...(faults[machine] ?? [])].map(({ name }) => name);
    expect(corners.length).toBeGreaterThan(0);
    expect([...new Set(names)]).toEqual(names);
  });
});
