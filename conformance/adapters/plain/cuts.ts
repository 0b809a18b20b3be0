/** How a sender cuts an SDU that is longer than one packet. No suite has this as a reading: any cut may come at any time. */
export const CUTS = ["full", "even", "shortFirst", "ragged"] as const;

function lengthsOf(cut: (typeof CUTS)[number], length: number, most: number): number[] {
  const count = Math.max(1, Math.ceil(length / most));
  const filled = (size: number): number[] =>
    new Array<number>(Math.max(1, Math.ceil(length / size))).fill(size);
  if (count === 1 || cut === "full") return filled(most);
  if (cut === "even") return filled(Math.ceil(length / count));
  if (cut === "shortFirst") return filled(most).with(0, length - (count - 1) * most);
  const lengths: number[] = [];
  for (let left = length; left > 0; left -= lengths.at(-1) ?? left)
    lengths.push(Math.max(1, most - (left % 3)));
  return lengths;
}

/** The payloads of an SDU's packets, in hex. */
export function cutUp(cut: (typeof CUTS)[number], sdu: string, most: number): string[] {
  let at = 0;
  return lengthsOf(cut, sdu.length / 2, most).map((length) => {
    at += 2 * length;
    return sdu.slice(at - 2 * length, at);
  });
}
