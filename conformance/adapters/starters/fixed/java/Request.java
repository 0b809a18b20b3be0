import java.util.HashMap;
import java.util.HexFormat;
import java.util.Map;

/** One request: a flat JSON object. You need not edit this file. */
final class Request {
    private final Map<String, String> fields = new HashMap<>();

    Request(String line) {
        if (!line.startsWith("{") || !line.endsWith("}")) throw new IllegalArgumentException("not a JSON object");
        int depth = 0;
        int start = 1;
        String key = null;
        boolean quoted = false;
        for (int at = 1; at < line.length(); at++) {
            char next = line.charAt(at);
            if (quoted && next == '\\') at++;
            else if (next == '"') quoted = !quoted;
            else if (quoted) continue;
            else if (next == '{' || next == '[') depth++;
            else if (depth > 0) depth -= next == '}' || next == ']' ? 1 : 0;
            else if (next == ':' || next == ',' || next == '}') {
                String token = line.substring(start, at).strip();
                if (next == ':') key = unquote("a key", token);
                else if (!token.equals("null")) fields.put(key, token);
                start = at + 1;
            }
        }
    }

    // Escapes are not decoded: no name, word or hex string of the protocol needs one.
    private static String unquote(String name, String token) {
        if (token.length() < 2 || !token.startsWith("\"")) throw new IllegalArgumentException(name + " is not a string");
        return token.substring(1, token.length() - 1);
    }

    private String token(String name) {
        if (!has(name)) throw new IllegalArgumentException(name + " is missing");
        return fields.get(name);
    }

    boolean has(String name) {
        return fields.containsKey(name);
    }

    long integer(String name) {
        return Long.parseLong(token(name));
    }

    boolean flag(String name) {
        if (token(name).equals("true")) return true;
        if (token(name).equals("false")) return false;
        throw new IllegalArgumentException(name + " is not a boolean");
    }

    String text(String name) {
        return unquote(name, token(name));
    }

    byte[] octets(String name) {
        return HexFormat.of().parseHex(text(name));
    }
}
