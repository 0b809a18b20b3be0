package linkproof.dariolucia;

import eu.dariolucia.ccsds.tmtc.coding.decoder.CltuDecoder;
import eu.dariolucia.ccsds.tmtc.coding.decoder.CltuRandomizerDecoder;

/** The library's CLTU decoder and derandomiser, which take whole CLTUs, as the machine cltu-receiver. */
final class CltuReceiver implements Machine.Instance {
  static final String PROFILE =
      """
      {
        "edition": "ccsds",
        "parameters": { "correction": [false], "startErrors": [0] },
        "without": ["stream", "bitOffset"],
        "byAdapter": ["activation"]
      }
      """;

  private final CltuDecoder decoder = new CltuDecoder();
  private final CltuRandomizerDecoder derandomiser = new CltuRandomizerDecoder();
  private final boolean randomised;
  private final Outputs outputs;
  private boolean active;

  CltuReceiver(Request reset, Outputs outputs) {
    this.outputs = outputs;
    randomised = reset.flag("randomised");
  }

  @Override
  public void apply(Request request) {
    switch (request.input()) {
      case "activate" -> active = true;
      case "deactivate" -> active = false;
      case "bits" -> {
        if (active) {
          receive(request.octets("data"));
        }
      }
      default -> throw request.unsupported("in");
    }
  }

  /** The decoder keeps no state, and S3 never outlasts a whole CLTU. */
  @Override
  public String state() {
    return active ? "S2" : "S1";
  }

  private void receive(byte[] cltu) {
    byte[] data;
    try {
      data = decoder.apply(cltu);
    } catch (IllegalArgumentException refused) {
      return;
    }
    outputs.add("deliver").with("data", randomised ? derandomiser.apply(data) : data);
  }
}
