package linkproof.yamcs;

import com.google.gson.JsonArray;
import com.google.gson.JsonObject;
import java.util.HexFormat;
import org.yamcs.cmdhistory.CommandHistoryPublisher;
import org.yamcs.commanding.PreparedCommand;
import org.yamcs.protobuf.Commanding.CommandId;
import org.yamcs.tctm.ccsds.Cop1Monitor;

/** Renames what Yamcs tells its monitors and the command history as outputs. */
final class Observer implements Cop1Monitor, CommandHistoryPublisher {
  private JsonArray out = new JsonArray();
  private int state = 6;

  JsonObject takeReply() {
    var reply = new JsonObject();
    reply.add("out", out);
    reply.addProperty("state", "S" + state);
    out = new JsonArray();
    return reply;
  }

  void transmit(byte[] frame) {
    add("transmit").addProperty("frame", HexFormat.of().formatHex(frame));
  }

  void respond(int id, String result) {
    JsonObject response = add("response");
    response.addProperty("id", id);
    response.addProperty("result", result);
  }

  @Override
  public void suspended(int suspendState) {
    add("suspend");
  }

  @Override
  public void alert(AlertType alert) {
    String reason =
        switch (alert) {
          case LIMIT -> "limit";
          case LOCKOUT -> "lockout";
          case SYNCH -> "synch";
          case TERM -> "term";
          case T1, NNR, CLCW, LLIF -> alert.name();
        };
    add("alert").addProperty("reason", reason);
  }

  @Override
  public void stateChanged(int oldState, int newState) {
    state = newState;
  }

  @Override
  public void disabled() {}

  @Override
  public void publish(CommandId command, String key, String value) {
    if (key.equals(AcknowledgeSent_KEY + SUFFIX_STATUS)) {
      // The handler gives NOK only to a command that it refuses to take.
      respond(command.getSequenceNumber(), AckStatus.valueOf(value) == AckStatus.OK ? "confirm" : "reject");
    }
  }

  @Override
  public void publish(CommandId command, String key, int value) {}

  @Override
  public void publish(CommandId command, String key, long value) {}

  @Override
  public void publish(CommandId command, String key, byte[] value) {}

  @Override
  public void addCommand(PreparedCommand command) {}

  private JsonObject add(String type) {
    var output = new JsonObject();
    output.addProperty("type", type);
    out.add(output);
    return output;
  }
}
