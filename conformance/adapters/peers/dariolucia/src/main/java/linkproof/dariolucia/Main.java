package linkproof.dariolucia;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.io.BufferedReader;
import java.io.BufferedWriter;
import java.io.FileDescriptor;
import java.io.FileOutputStream;
import java.io.IOException;
import java.io.InputStreamReader;
import java.io.OutputStreamWriter;
import java.util.Map;

/** Serves the adapter protocol on standard input and output. */
public final class Main {
  private static final int BUFFER_SIZE = 1 << 16;

  private static final Map<String, Machine> MACHINES =
      Map.of(
          "fop1", new Machine(Fop1.PROFILE, Fop1::new),
          "farm1", new Machine(Farm1.PROFILE, Farm1::new),
          "cltu-receiver", new Machine(CltuReceiver.PROFILE, CltuReceiver::new));

  private Main() {}

  public static void main(String[] args) throws IOException {
    var session = new Session(MACHINES);
    var stdout = new FileOutputStream(FileDescriptor.out);
    try (var in = new BufferedReader(new InputStreamReader(System.in, UTF_8), BUFFER_SIZE);
        var out = new BufferedWriter(new OutputStreamWriter(stdout, UTF_8), BUFFER_SIZE)) {
      for (String line = in.readLine(); line != null; line = in.readLine()) {
        out.write(session.answer(line));
        out.write('\n');
        // The tester writes ahead, so most replies can share a system call.
        if (!in.ready()) {
          out.flush();
        }
      }
    }
  }
}
