package linkproof.dariolucia;

import eu.dariolucia.ccsds.tmtc.coding.IDecodingFunction;
import eu.dariolucia.ccsds.tmtc.cop1.farm.FarmEngine;
import eu.dariolucia.ccsds.tmtc.cop1.farm.FarmState;
import eu.dariolucia.ccsds.tmtc.datalink.pdu.TcTransferFrame;
import java.nio.BufferUnderflowException;
import java.util.concurrent.ExecutorService;
import java.util.concurrent.TimeUnit;

/** A FarmEngine, behind the library's frame decoder, as the machine farm1. */
final class Farm1 implements Machine.Instance {
  static final String PROFILE =
      """
      { "edition": "ccsds", "without": ["scidCheck", "vcidCheck"] }
      """;

  private static final Internals<FarmEngine> INTERNALS = new Internals<>(FarmEngine.class);
  private static final IDecodingFunction<TcTransferFrame> DECODER =
      TcTransferFrame.decodingFunction(vcid -> false, true);

  private final Outputs outputs;
  private final UpperLayer upper;
  private final FarmEngine engine;
  private FarmState state = FarmState.S1;

  Farm1(Request reset, Outputs outputs) {
    this.outputs = outputs;
    int vcid = reset.integer("vcid");
    int positive = reset.integer("positiveWidth");
    int negative = reset.integer("negativeWidth");
    // The engine takes one width, which it halves or, without retransmission, makes all positive.
    if (negative != positive && negative != 0) {
      throw reset.unsupported("negativeWidth");
    }
    upper = new UpperLayer(INTERNALS, outputs);
    engine =
        new FarmEngine(vcid, upper::consume, negative != 0, UpperLayer.BUFFERS, positive + negative, state, 0);
    replaceThreads();
    engine.register((source, status) -> state = status.getCurrentState());
    report();
  }

  @Override
  public void apply(Request request) {
    switch (request.input()) {
      case "frame" -> receive(request.octets("frame"));
      case "buffer" -> upper.setFree(engine, request.flag("free"));
      default -> throw request.unsupported("in");
    }
    upper.drain(engine);
    report();
  }

  @Override
  public String state() {
    return state.name();
  }

  private void replaceThreads() {
    engine.dispose();
    // A delivery thread that outlived this call could still take the first frame.
    awaitEnd(INTERNALS.get(engine, "highLevelExecutor", ExecutorService.class));
    INTERNALS.set(engine, "farmExecutor", new InlineExecutor());
    INTERNALS.set(engine, "confinementThread", Thread.currentThread());
  }

  private void receive(byte[] candidate) {
    TcTransferFrame frame;
    try {
      frame = DECODER.apply(candidate);
    } catch (IllegalArgumentException | IndexOutOfBoundsException | BufferUnderflowException refused) {
      return;
    }
    // The library judges the FECF, but leaves acting on that to the application.
    if (frame.isValid()) {
      engine.frameArrived(frame);
    }
  }

  private void report() {
    outputs.add("clcw").with("clcw", engine.get().getOcf());
  }

  private static void awaitEnd(ExecutorService executor) {
    try {
      if (!executor.awaitTermination(1, TimeUnit.MINUTES)) {
        throw new IllegalStateException("a thread of the engine did not end");
      }
    } catch (InterruptedException interrupted) {
      Thread.currentThread().interrupt();
      throw new IllegalStateException(interrupted);
    }
  }
}
