/** Tables compare and wrap through this, so that mutation testing can make each use wrong in turn. */
export interface Arithmetic {
  less(a: number, b: number): boolean;
  atMost(a: number, b: number): boolean;
  mod(value: number, modulus: number): number;
}

export const exact: Arithmetic = {
  less: (a, b) => a < b,
  atMost: (a, b) => a <= b,
  mod: (value, modulus) => ((value % modulus) + modulus) % modulus,
};
