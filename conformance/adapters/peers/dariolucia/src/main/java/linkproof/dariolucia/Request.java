package linkproof.dariolucia;

import com.google.gson.JsonElement;
import com.google.gson.JsonObject;
import com.google.gson.JsonParser;
import java.util.HexFormat;

/** One line from the tester. */
record Request(JsonObject fields) {
  static Request parse(String line) {
    return new Request(JsonParser.parseString(line).getAsJsonObject());
  }

  String input() {
    return text("in");
  }

  boolean has(String key) {
    return fields.has(key);
  }

  String text(String key) {
    return field(key).getAsString();
  }

  long number(String key) {
    return field(key).getAsLong();
  }

  int integer(String key) {
    return Math.toIntExact(number(key));
  }

  boolean flag(String key) {
    return field(key).getAsBoolean();
  }

  byte[] octets(String key) {
    return HexFormat.of().parseHex(text(key));
  }

  IllegalArgumentException unsupported(String key) {
    return new IllegalArgumentException("the adapter does not offer " + key + " = " + field(key));
  }

  private JsonElement field(String key) {
    JsonElement value = fields.get(key);
    if (value == null) {
      throw new IllegalArgumentException("the request lacks " + key);
    }
    return value;
  }
}
