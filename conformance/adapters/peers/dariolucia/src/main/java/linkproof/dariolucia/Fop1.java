package linkproof.dariolucia;

import eu.dariolucia.ccsds.tmtc.cop1.fop.FopDirective;
import eu.dariolucia.ccsds.tmtc.cop1.fop.FopEngine;
import eu.dariolucia.ccsds.tmtc.cop1.fop.util.BcFrameCollector;
import eu.dariolucia.ccsds.tmtc.datalink.builder.TcTransferFrameBuilder;
import eu.dariolucia.ccsds.tmtc.datalink.channel.VirtualChannelAccessMode;
import eu.dariolucia.ccsds.tmtc.datalink.channel.sender.TcSenderVirtualChannel;
import eu.dariolucia.ccsds.tmtc.datalink.pdu.TcTransferFrame;
import eu.dariolucia.ccsds.tmtc.datalink.pdu.TcTransferFrame.FrameType;
import eu.dariolucia.ccsds.tmtc.ocf.pdu.Clcw;
import java.util.Timer;

/** A FopEngine as the machine fop1. */
final class Fop1 implements Machine.Instance {
  // The engine counts T1 in whole seconds, has no Abort request, and takes directives as an enum,
  // which leaves no way to name an unknown one.
  static final String PROFILE =
      """
      {
        "edition": "ccsds",
        "parameters": { "t1Ms": { "min": 1000, "max": 3600000, "step": 1000 } },
        "without": ["abort", "invalid"],
        "byAdapter": ["frameNumbering"]
      }
      """;

  private static final Internals<FopEngine> INTERNALS = new Internals<>(FopEngine.class);
  // Shared, because making a Timer starts a thread and only one instance is in use at a time.
  private static final VirtualTimer TIMER = new VirtualTimer();

  private final TcSenderVirtualChannel channel;
  private final LowerLayer lower;
  private final FopObserver observer;
  private final FopEngine engine;

  Fop1(Request reset, Outputs outputs) {
    int vcid = reset.integer("vcid");
    channel =
        new TcSenderVirtualChannel(reset.integer("scid"), vcid, VirtualChannelAccessMode.DATA, true, false);
    lower = new LowerLayer(outputs);
    observer = new FopObserver(outputs, this::advanceVs);
    var bcFrames = new BcFrameCollector(channel);
    engine =
        new FopEngine(
            vcid,
            channel::getNextVirtualChannelFrameCounter,
            channel::setVirtualChannelFrameCounter,
            bcFrames,
            bcFrames,
            lower::output);
    replaceThreads();
    engine.register(observer);

    engine.directive(0L, FopDirective.SET_FOP_SLIDING_WINDOW, reset.integer("k"));
    engine.directive(0L, FopDirective.SET_T1_INITIAL, seconds(reset, "t1Ms"));
    engine.directive(0L, FopDirective.SET_TRANSMISSION_LIMIT, reset.integer("transmissionLimit"));
    engine.directive(0L, FopDirective.SET_TIMEOUT_TYPE, reset.integer("timeoutType"));
    // The tester did not send these directives and expects no responses to them.
    outputs.clear();
  }

  @Override
  public void apply(Request request) {
    switch (request.input()) {
      case "directive" -> direct(request);
      case "transfer" -> engine.transmit(frame(request));
      case "clcw" -> report(request.octets("clcw"));
      case "lower" -> lower.respond(FrameType.valueOf(request.text("frameType")), request.flag("accept"));
      case "wait" -> TIMER.advance(request.number("ms"));
      default -> throw request.unsupported("in");
    }
  }

  @Override
  public String state() {
    return observer.state().name();
  }

  private void replaceThreads() {
    // The executors have started no thread yet. The timer has, and dispose() would not end it.
    INTERNALS.get(engine, "fopTimer", Timer.class).cancel();
    TIMER.clear();
    INTERNALS.set(engine, "fopTimer", TIMER);
    INTERNALS.set(engine, "fopExecutor", new InlineExecutor());
    INTERNALS.set(engine, "lowLevelExecutor", new InlineExecutor(lower::request));
    INTERNALS.set(engine, "confinementThread", Thread.currentThread());
  }

  private void direct(Request request) {
    FopDirective directive =
        switch (request.text("directive")) {
          case "initiate" -> FopDirective.INIT_AD_WITHOUT_CLCW;
          case "initiateWithClcwCheck" -> FopDirective.INIT_AD_WITH_CLCW;
          case "initiateWithUnlock" -> FopDirective.INIT_AD_WITH_UNLOCK;
          case "initiateWithSetVr" -> FopDirective.INIT_AD_WITH_SET_V_R;
          case "terminate" -> FopDirective.TERMINATE;
          case "resume" -> FopDirective.RESUME;
          case "setVs" -> FopDirective.SET_V_S;
          case "setWindow" -> FopDirective.SET_FOP_SLIDING_WINDOW;
          case "setT1" -> FopDirective.SET_T1_INITIAL;
          case "setTransmissionLimit" -> FopDirective.SET_TRANSMISSION_LIMIT;
          case "setTimeoutType" -> FopDirective.SET_TIMEOUT_TYPE;
          default -> throw request.unsupported("directive");
        };
    int qualifier = 0;
    if (directive == FopDirective.SET_T1_INITIAL) {
      qualifier = seconds(request, "value");
    } else if (request.has("value")) {
      qualifier = request.integer("value");
    }
    engine.directive(request.number("id"), directive, qualifier);
  }

  // The engine takes finished frames. V(S) cannot move while one is on the Wait_Queue, so the
  // number given here is still V(S) when the engine accepts the frame.
  private TcTransferFrame frame(Request request) {
    boolean bypass = FrameType.valueOf(request.text("service")) == FrameType.BD;
    var builder =
        TcTransferFrameBuilder.create(true)
            .setSpacecraftId(channel.getSpacecraftId())
            .setVirtualChannelId(channel.getVirtualChannelId())
            .setBypassFlag(bypass)
            .setFrameSequenceNumber(bypass ? 0 : channel.getNextVirtualChannelFrameCounter());
    if (builder.addData(request.octets("data")) > 0) {
      throw new IllegalArgumentException("the data does not fit in one frame");
    }
    TcTransferFrame frame = builder.build();
    frame.setAnnotationValue(FopObserver.REQUEST_ID, request.number("id"));
    return frame;
  }

  private void advanceVs() {
    channel.setVirtualChannelFrameCounter((channel.getNextVirtualChannelFrameCounter() + 1) % 256);
  }

  private void report(byte[] octets) {
    Clcw clcw;
    try {
      clcw = new Clcw(octets);
    } catch (IllegalArgumentException refused) {
      // This is how the library discards a wrong type or version: no engine can be given one.
      return;
    }
    engine.clcw(clcw);
  }

  private static int seconds(Request request, String key) {
    long ms = request.number(key);
    if (ms % 1000 != 0) {
      throw request.unsupported(key);
    }
    return Math.toIntExact(ms / 1000);
  }
}
