import java.util.LinkedHashMap;
import java.util.Map;

/** The virtual clock: time moves only in `wait`. You need not edit this file. */
final class Clock {
    private record Timer(String name, long due, Runnable expire) {}

    // Kept in the order of starting, which breaks ties.
    private static final Map<String, Timer> TIMERS = new LinkedHashMap<>();
    private static long now;

    private Clock() {}

    /** Starts or restarts a timer. `expire` may start and cancel timers, its own too. */
    static void start(String name, long ms, Runnable expire) {
        cancel(name);
        TIMERS.put(name, new Timer(name, now + Math.max(ms, 0), expire));
    }

    static void cancel(String name) {
        TIMERS.remove(name);
    }

    static boolean running(String name) {
        return TIMERS.containsKey(name);
    }

    /** Milliseconds since the last reset. */
    static long now() {
        return now;
    }

    static void reset() {
        TIMERS.clear();
        now = 0;
    }

    static void advance(long ms) {
        long end = now + ms;
        while (true) {
            Timer first = null;
            for (Timer timer : TIMERS.values()) {
                if (first == null || timer.due() < first.due()) first = timer;
            }
            if (first == null || first.due() > end) break;
            cancel(first.name());
            now = first.due();
            first.expire().run();
        }
        now = end;
    }
}
