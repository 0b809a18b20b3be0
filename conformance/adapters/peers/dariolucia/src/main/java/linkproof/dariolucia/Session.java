package linkproof.dariolucia;

import com.google.gson.JsonObject;
import com.google.gson.JsonParser;
import java.util.Map;

/** Turns each request line into its reply line. */
final class Session {
  private final Map<String, Machine> machines;
  private final Outputs outputs = new Outputs();
  private Machine machine;
  private Machine.Instance instance;

  Session(Map<String, Machine> machines) {
    this.machines = machines;
  }

  String answer(String line) {
    try {
      Request request = Request.parse(line);
      return (request.input().equals("hello") ? hello(request) : step(request)).toString();
    } catch (RuntimeException thrown) {
      outputs.clear();
      var reply = new JsonObject();
      reply.addProperty("error", thrown.toString());
      return reply.toString();
    }
  }

  private JsonObject hello(Request request) {
    machine = machines.get(request.text("machine"));
    if (machine == null) {
      throw request.unsupported("machine");
    }
    var reply = new JsonObject();
    reply.addProperty("protocol", 1);
    reply.addProperty("name", "eu.dariolucia.ccsds.tmtc");
    reply.addProperty("version", Session.class.getPackage().getImplementationVersion());
    reply.add("profile", JsonParser.parseString(machine.profile()));
    return reply;
  }

  private JsonObject step(Request request) {
    if (machine == null) {
      throw new IllegalStateException("hello must come first");
    }
    if (request.input().equals("reset")) {
      // A reset that throws must not leave the previous test's instance in use.
      instance = null;
      instance = machine.reset().apply(request, outputs);
    } else if (instance == null) {
      throw new IllegalStateException("reset must come first");
    } else {
      instance.apply(request);
    }
    var reply = new JsonObject();
    reply.add("out", outputs.take());
    reply.addProperty("state", instance.state());
    return reply;
  }
}
