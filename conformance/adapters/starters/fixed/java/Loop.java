import java.io.BufferedReader;
import java.io.FilterInputStream;
import java.io.IOException;
import java.io.InputStream;
import java.io.InputStreamReader;
import java.nio.charset.StandardCharsets;
import java.util.ArrayList;
import java.util.HexFormat;
import java.util.List;

/** The adapter protocol: requests in, replies out. You need not edit this file. */
final class Loop {
    interface Dispatch {
        void handle(String input, Request request) throws Exception;
    }

    private static final List<String> OUT = new ArrayList<>();
    private static final StringBuilder REPLIES = new StringBuilder();

    private Loop() {}

    /** Takes names and values in turn, and leaves out the values that are null. */
    static void emit(String type, Object... fields) {
        StringBuilder output = new StringBuilder("{\"type\":").append(json(type));
        for (int at = 0; at < fields.length; at += 2) {
            if (fields[at + 1] != null) output.append(',').append(json(fields[at])).append(':').append(json(fields[at + 1]));
        }
        OUT.add(output.append('}').toString());
    }

    private static String json(Object value) {
        if (value instanceof byte[] octets) return '"' + HexFormat.of().formatHex(octets) + '"';
        if (!(value instanceof String text)) return String.valueOf(value);
        StringBuilder quoted = new StringBuilder("\"");
        for (char next : text.toCharArray()) {
            if (next == '"' || next == '\\' || next < 0x20) quoted.append(String.format("\\u%04x", (int) next));
            else quoted.append(next);
        }
        return quoted.append('"').toString();
    }

    private static void flush() {
        System.out.writeBytes(REPLIES.toString().getBytes(StandardCharsets.UTF_8));
        System.out.flush();
        REPLIES.setLength(0);
    }

    static void serve(String machine, String name, String version, Dispatch dispatch) throws IOException {
        InputStream input = new FilterInputStream(System.in) {
            @Override
            public int read(byte[] into, int offset, int length) throws IOException {
                // The read may block, and Linkproof may be waiting for these replies.
                flush();
                return super.read(into, offset, length);
            }
        };
        BufferedReader lines = new BufferedReader(new InputStreamReader(input, StandardCharsets.UTF_8));
        for (String line = lines.readLine(); line != null; line = lines.readLine()) {
            if (line.isBlank()) continue;
            try {
                Request request = new Request(line.strip());
                String kind = request.text("in");
                if (kind.equals("hello")) {
                    if (!request.text("machine").equals(machine)) throw new IllegalArgumentException("this adapter is for " + machine);
                    REPLIES.append("{\"protocol\":1,\"name\":" + json(name) + ",\"version\":" + json(version) + "}\n");
                } else {
                    OUT.clear();
                    dispatch.handle(kind, request);
                    REPLIES.append("{\"out\":[").append(String.join(",", OUT)).append("]}\n");
                }
            } catch (Exception | AssertionError | StackOverflowError error) {
                error.printStackTrace();
                REPLIES.append("{\"error\":").append(json(error.toString())).append("}\n");
            }
        }
        flush();
    }
}
