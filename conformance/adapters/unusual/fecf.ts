const TABLE: Uint16Array = Uint16Array.from({ length: 256 }, (_, octet: number): number => {
  let register = octet << 8;
  for (let bit = 0; bit < 8; bit++) {
    register = register & 0x8000 ? (register << 1) ^ 0x1021 : register << 1;
  }
  return register & 0xffff;
});

/** Gives 0 for a frame that ends in its own FECF. */
export function fecf(octets: Uint8Array): number {
  let register = 0xffff;
  for (const octet of octets) {
    register = ((register << 8) & 0xffff) ^ (TABLE[(register >> 8) ^ octet] ?? 0);
  }
  return register;
}
