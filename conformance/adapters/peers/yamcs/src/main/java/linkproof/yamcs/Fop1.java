package linkproof.yamcs;

import com.google.gson.JsonObject;
import java.util.HexFormat;
import java.util.List;
import java.util.Map;
import java.util.concurrent.CompletableFuture;
import java.util.function.Supplier;
import org.yamcs.YConfiguration;
import org.yamcs.commanding.PreparedCommand;
import org.yamcs.protobuf.Commanding.CommandId;
import org.yamcs.protobuf.Cop1Config;
import org.yamcs.protobuf.TimeoutType;
import org.yamcs.tctm.ccsds.Cop1UplinkPacketHandler;
import org.yamcs.tctm.ccsds.TcManagedParameters;
import org.yamcs.tctm.ccsds.TcTransferFrame;

/** A Cop1UplinkPacketHandler as the machine fop1. */
final class Fop1 {
  // A directive has one answer, which comes when it starts, and a command has no Accept. The
  // handler's queue of commands is unbounded and serves as that of the higher procedures too, which
  // leaves no E20. Directives are methods and the timeout type is an enum, so an unknown one cannot be named.
  static final String PROFILE =
      """
      {
        "edition": "ccsds",
        "parameters": { "timeoutType": [0, 1] },
        "with": ["pulledFrames"],
        "without": [
          "invalid", "E20",
          "AD.accept", "BD.accept", "directive.confirm", "directive.negativeConfirm"
        ]
      }
      """;

  private static final String NAME = "linkproof";

  private final VirtualExecutor executor = new VirtualExecutor();
  private final Observer observer = new Observer();
  private final Cop1UplinkPacketHandler<TcTransferFrame> handler;

  Fop1(JsonObject reset) {
    int vcid = integer(reset, "vcid");
    // A transfer request is one whole data field, and a BD request must not wait behind AD requests.
    Map<String, Object> channel =
        Map.of(
            "vcId", vcid,
            "useCop1", true,
            "clcwStream", NAME,
            "multiplePacketsPerFrame", false,
            "bdAbsolutePriority", true);
    Map<String, Object> link =
        Map.of("spacecraftId", integer(reset, "scid"), "maxFrameLength", 1024, "virtualChannels", List.of(channel));
    var parameters = new TcManagedParameters(YConfiguration.wrap(link), NAME, NAME);
    handler = new Cop1UplinkPacketHandler<>(NAME, NAME, parameters.getVcParams(vcid), executor);
    handler.addMonitor(observer);
    handler.setCommandHistoryPublisher(observer);
    handler.setConfig(
        Cop1Config.newBuilder()
            .setWindowWidth(integer(reset, "k"))
            .setT1(reset.get("t1Ms").getAsLong())
            .setTxLimit(integer(reset, "transmissionLimit"))
            .setTimeoutType(TimeoutType.forNumber(integer(reset, "timeoutType")))
            .build());
    run(0);
  }

  void apply(JsonObject request) {
    long ms = 0;
    switch (text(request, "in")) {
      case "directive" -> direct(request);
      case "transfer" -> handler.sendCommand(command(request));
      case "clcw" -> handler.onCLCW(HexFormat.fromHexDigits(text(request, "clcw")));
      case "wait" -> ms = request.get("ms").getAsLong();
      default -> throw unsupported(request, "in");
    }
    run(ms);
  }

  JsonObject reply() {
    return observer.takeReply();
  }

  private void run(long ms) {
    pullFrames();
    executor.advance(ms, this::pullFrames);
  }

  private void pullFrames() {
    for (TcTransferFrame frame = handler.getFrame(); frame != null; frame = handler.getFrame()) {
      observer.transmit(frame.getData());
    }
  }

  private void direct(JsonObject request) {
    int id = integer(request, "id");
    Cop1Config.Builder config = Cop1Config.newBuilder();
    CompletableFuture<Void> answer =
        switch (text(request, "directive")) {
          case "initiate" -> handler.initiateAD(false);
          case "initiateWithClcwCheck" -> handler.initiateAD(true);
          case "initiateWithUnlock" -> handler.initiateADWithUnlock();
          case "initiateWithSetVr" -> refusable(() -> handler.initiateADWithVR(integer(request, "value")));
          case "terminate" -> handler.terminateAD();
          case "resume" -> handler.resume();
          case "setVs" -> handler.setVs(integer(request, "value"));
          case "setWindow" -> refusable(() -> handler.setWindowWidth(integer(request, "value")));
          case "setT1" -> handler.setConfig(config.setT1(request.get("value").getAsLong()).build());
          case "setTransmissionLimit" -> handler.setConfig(config.setTxLimit(integer(request, "value")).build());
          case "setTimeoutType" ->
              handler.setConfig(config.setTimeoutType(TimeoutType.forNumber(integer(request, "value"))).build());
          default -> throw unsupported(request, "directive");
        };
    answer.whenComplete((unused, refusal) -> observer.respond(id, refusal == null ? "accept" : "reject"));
  }

  // Two directives refuse a qualifier by throwing, before they have had any effect.
  private static CompletableFuture<Void> refusable(Supplier<CompletableFuture<Void>> directive) {
    try {
      return directive.get();
    } catch (IllegalArgumentException refusal) {
      return CompletableFuture.failedFuture(refusal);
    }
  }

  private static PreparedCommand command(JsonObject request) {
    var command =
        new PreparedCommand(
            CommandId.newBuilder()
                .setGenerationTime(0)
                .setOrigin(NAME)
                .setSequenceNumber(integer(request, "id"))
                .build());
    command.setBinary(HexFormat.of().parseHex(text(request, "data")));
    command.setAttribute(Cop1UplinkPacketHandler.OPTION_BYPASS.getId(), text(request, "service").equals("BD"));
    return command;
  }

  private static int integer(JsonObject request, String key) {
    return Math.toIntExact(request.get(key).getAsLong());
  }

  private static String text(JsonObject request, String key) {
    return request.get(key).getAsString();
  }

  private static IllegalArgumentException unsupported(JsonObject request, String key) {
    return new IllegalArgumentException("the adapter does not offer " + key + " = " + request.get(key));
  }
}
