const ALL: readonly string[] = [];

/** Clauses that `--only` took in release 0.1.0 and that have no testable row, each with the events that it selects. */
export const RELEASED_CLAUSES: Readonly<Record<string, Readonly<Record<string, readonly string[]>>>> = {
  fop1: { "7.6.3": ["E8", "E10", "E16", "E104"], "7.9.1.2": ALL },
  "spwr-tx": {
    "3.2.3": ["E1", "E2"],
    "3.3.2.1": ["E3", "E4"],
    "3.3.3.2": ["E3", "E4"],
    "3.3.3.3": ["E3", "E4", "E10", "E18"],
  },
  "spwr-rx": { "3.2.3": ["E1", "E2"], "3.3.3.4": ["E10"] },
  "rmap-target": {
    "5.7.1.1": ALL,
    "5.8.2.3": ["E14", "E37"],
    "5.8.2.4": ["E14", "E39"],
    "5.8.2.5": ["E14", "E41"],
  },
  "cltu-receiver": { "8.6": ["E5"] },
  "grddp-tx": { "4.2.3": ALL, "7.4.1": ALL, "7.4.2": ALL, "7.4.3": ALL },
  "grddp-rx": { "7.5.1": ALL },
  "jrddp-tx": { "3.2.3": ALL },
  "packet-extractor": { "5.4.4": ["E6"], "5.4.5": ALL },
};
