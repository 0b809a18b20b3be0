package linkproof.dariolucia;

import java.util.Timer;
import java.util.TimerTask;

/**
 * A timer on the tester's clock. It keeps only the latest task, because FopEngine cancels each one
 * before it schedules the next. A cancellation cannot be seen from here, but the engine itself
 * ignores the expiry of a task that it has cancelled.
 */
final class VirtualTimer extends Timer {
  private TimerTask task;
  private long remainingMs;

  VirtualTimer() {
    // Ends the thread that every Timer starts.
    super.cancel();
  }

  @Override
  public void schedule(TimerTask next, long delayMs) {
    if (delayMs < 0) {
      throw new IllegalArgumentException("negative delay, which java.util.Timer refuses");
    }
    task = next;
    remainingMs = delayMs;
  }

  void clear() {
    task = null;
  }

  void advance(long ms) {
    long left = ms;
    while (task != null && remainingMs <= left) {
      left -= remainingMs;
      TimerTask due = task;
      task = null;
      due.run();
    }
    remainingMs -= left;
  }
}
