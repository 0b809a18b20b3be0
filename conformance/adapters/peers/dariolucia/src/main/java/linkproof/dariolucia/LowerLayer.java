package linkproof.dariolucia;

import eu.dariolucia.ccsds.tmtc.datalink.pdu.TcTransferFrame;
import eu.dariolucia.ccsds.tmtc.datalink.pdu.TcTransferFrame.FrameType;
import java.util.ArrayDeque;
import java.util.EnumMap;
import java.util.Map;
import java.util.Queue;

/**
 * The lower procedures of a FopEngine.
 *
 * <p>For each frame the engine queues a task that calls a function and takes its result as Accept
 * or Reject, whereas the tester answers in a later step. So the task runs twice: the first run
 * reveals the frame and is abandoned inside the function, before it has had any effect, and the
 * second gets the answer.
 */
final class LowerLayer {
  private static final class Unanswered extends RuntimeException {
    private static final long serialVersionUID = 1;
    private final TcTransferFrame frame;

    Unanswered(TcTransferFrame frame) {
      super(null, null, false, false);
      this.frame = frame;
    }
  }

  private final Outputs outputs;
  private final Map<FrameType, Queue<Runnable>> outstanding = new EnumMap<>(FrameType.class);
  private Boolean answer;

  LowerLayer(Outputs outputs) {
    this.outputs = outputs;
  }

  void request(Runnable task) {
    try {
      task.run();
    } catch (Unanswered request) {
      outputs.add("transmit").with("frame", request.frame.getFrame());
      outstanding(request.frame.getFrameType()).add(task);
    }
  }

  void respond(FrameType type, boolean accept) {
    Runnable task = outstanding(type).poll();
    if (task == null) {
      throw new IllegalStateException("no " + type + " transmit request is outstanding");
    }
    answer = accept;
    task.run();
  }

  boolean output(TcTransferFrame frame) {
    if (answer == null) {
      throw new Unanswered(frame);
    }
    boolean accept = answer;
    answer = null;
    return accept;
  }

  private Queue<Runnable> outstanding(FrameType type) {
    return outstanding.computeIfAbsent(type, unused -> new ArrayDeque<>());
  }
}
