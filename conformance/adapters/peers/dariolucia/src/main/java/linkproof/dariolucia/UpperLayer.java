package linkproof.dariolucia;

import eu.dariolucia.ccsds.tmtc.cop1.farm.FarmEngine;
import eu.dariolucia.ccsds.tmtc.datalink.builder.TcTransferFrameBuilder;
import eu.dariolucia.ccsds.tmtc.datalink.pdu.TcTransferFrame;
import java.util.Queue;

/**
 * The consumer of a FarmEngine's frames.
 *
 * <p>The engine has no call for "no buffer" or for the release signal. It lacks a buffer when its
 * delivery queue is full, and signals a release to itself whenever its delivery loop takes a frame.
 * So a busy consumer is played by leaving a placeholder in the queue, and a release by letting the
 * loop take it.
 */
final class UpperLayer {
  static final int BUFFERS = 1;

  private static final TcTransferFrame PLACEHOLDER = TcTransferFrameBuilder.create(false).build();

  private final Internals<FarmEngine> internals;
  private final Outputs outputs;
  private InlineExecutor deliveryThread;
  private boolean free = true;

  UpperLayer(Internals<FarmEngine> internals, Outputs outputs) {
    this.internals = internals;
    this.outputs = outputs;
  }

  void setFree(FarmEngine engine, boolean free) {
    this.free = free;
    queue(engine).offer(PLACEHOLDER);
  }

  void drain(FarmEngine engine) {
    while (free && !queue(engine).isEmpty()) {
      deliveryThread = new InlineExecutor();
      internals.set(engine, "highLevelExecutor", deliveryThread);
      internals.call(engine, "deliverFrames");
    }
  }

  void consume(TcTransferFrame frame) {
    // The loop runs until its executor is shut down, and would block on the empty queue.
    deliveryThread.shutdown();
    if (frame != PLACEHOLDER) {
      outputs.add("deliver").with("data", frame.getDataFieldCopy());
    }
  }

  @SuppressWarnings("unchecked")
  private Queue<TcTransferFrame> queue(FarmEngine engine) {
    return internals.get(engine, "framesToDeliver", Queue.class);
  }
}
