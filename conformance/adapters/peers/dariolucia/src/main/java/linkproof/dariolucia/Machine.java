package linkproof.dariolucia;

import java.util.function.BiFunction;

/** A machine of the library: its profile as JSON, and how a reset request makes an instance. */
record Machine(String profile, BiFunction<Request, Outputs, Instance> reset) {
  interface Instance {
    /** Applies one input and returns once the library has come to rest. */
    void apply(Request request);

    /** The column of the state table that the library says it is in. */
    String state();
  }
}
