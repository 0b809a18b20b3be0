package linkproof.yamcs;

import static java.nio.charset.StandardCharsets.UTF_8;

import com.google.gson.JsonObject;
import com.google.gson.JsonParser;
import java.io.BufferedReader;
import java.io.BufferedWriter;
import java.io.FileDescriptor;
import java.io.FileOutputStream;
import java.io.IOException;
import java.io.InputStreamReader;
import java.io.OutputStreamWriter;
import java.util.logging.Level;
import java.util.logging.Logger;
import org.yamcs.events.EventProducerFactory;
import org.yamcs.utils.TimeEncoding;

/** Serves the adapter protocol on standard input and output. */
public final class Main {
  private static final int BUFFER_SIZE = 1 << 16;

  private Fop1 fop;

  private Main() {}

  public static void main(String[] args) throws IOException {
    // Yamcs logs every Initiate directive, which would take most of a run's time.
    Logger.getLogger("").setLevel(Level.OFF);
    // A link needs both of these, and there is no server to provide them.
    TimeEncoding.setUp();
    EventProducerFactory.setMockup(false);

    var adapter = new Main();
    var stdout = new FileOutputStream(FileDescriptor.out);
    try (var in = new BufferedReader(new InputStreamReader(System.in, UTF_8), BUFFER_SIZE);
        var out = new BufferedWriter(new OutputStreamWriter(stdout, UTF_8), BUFFER_SIZE)) {
      for (String line = in.readLine(); line != null; line = in.readLine()) {
        out.write(adapter.answer(line).toString());
        out.write('\n');
        // The tester writes ahead, so most replies can share a system call.
        if (!in.ready()) {
          out.flush();
        }
      }
    }
  }

  private JsonObject answer(String line) {
    try {
      JsonObject request = JsonParser.parseString(line).getAsJsonObject();
      return switch (request.get("in").getAsString()) {
        case "hello" -> hello(request.get("machine").getAsString());
        case "reset" -> reset(request);
        default -> step(request);
      };
    } catch (RuntimeException thrown) {
      var reply = new JsonObject();
      reply.addProperty("error", thrown.toString());
      return reply;
    }
  }

  private static JsonObject hello(String machine) {
    if (!machine.equals("fop1")) {
      throw new IllegalArgumentException("the adapter offers only fop1");
    }
    var reply = new JsonObject();
    reply.addProperty("protocol", 1);
    reply.addProperty("name", "yamcs-core");
    reply.addProperty("version", Main.class.getPackage().getImplementationVersion());
    reply.add("profile", JsonParser.parseString(Fop1.PROFILE));
    return reply;
  }

  private JsonObject reset(JsonObject request) {
    // A reset that throws must not leave the previous test's instance in use.
    fop = null;
    fop = new Fop1(request);
    return fop.reply();
  }

  private JsonObject step(JsonObject request) {
    if (fop == null) {
      throw new IllegalStateException("reset must come first");
    }
    fop.apply(request);
    return fop.reply();
  }
}
