package linkproof.dariolucia;

import com.google.gson.JsonArray;
import com.google.gson.JsonObject;
import java.util.HexFormat;

/** What the library has emitted since the last reply. */
final class Outputs {
  record Output(JsonObject fields) {
    Output with(String key, String value) {
      fields.addProperty(key, value);
      return this;
    }

    Output with(String key, long value) {
      fields.addProperty(key, value);
      return this;
    }

    Output with(String key, byte[] octets) {
      return with(key, HexFormat.of().formatHex(octets));
    }
  }

  private JsonArray emitted = new JsonArray();

  Output add(String type) {
    var fields = new JsonObject();
    emitted.add(fields);
    return new Output(fields).with("type", type);
  }

  JsonArray take() {
    JsonArray taken = emitted;
    clear();
    return taken;
  }

  void clear() {
    emitted = new JsonArray();
  }
}
