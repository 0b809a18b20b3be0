package linkproof.yamcs;

import java.util.Comparator;
import java.util.PriorityQueue;
import java.util.Queue;
import java.util.concurrent.Delayed;
import java.util.concurrent.FutureTask;
import java.util.concurrent.ScheduledFuture;
import java.util.concurrent.ScheduledThreadPoolExecutor;
import java.util.concurrent.TimeUnit;

/**
 * An executor on the tester's clock and the caller's thread. The superclass sends execute and
 * submit through schedule, so it never starts a thread of its own.
 */
final class VirtualExecutor extends ScheduledThreadPoolExecutor {
  private final class Task extends FutureTask<Void> implements ScheduledFuture<Void> {
    private final Runnable action;
    private final long dueMs;
    private final long order = scheduled++;

    Task(Runnable action, long dueMs) {
      super(action, null);
      this.action = action;
      this.dueMs = dueMs;
    }

    @Override
    public long getDelay(TimeUnit unit) {
      return unit.convert(dueMs - nowMs, TimeUnit.MILLISECONDS);
    }

    @Override
    public int compareTo(Delayed other) {
      return Long.compare(getDelay(TimeUnit.MILLISECONDS), other.getDelay(TimeUnit.MILLISECONDS));
    }
  }

  private final Queue<Task> tasks =
      new PriorityQueue<>(
          Comparator.<Task>comparingLong(task -> task.dueMs).thenComparingLong(task -> task.order));
  private long nowMs;
  private long scheduled;

  VirtualExecutor() {
    super(0);
  }

  @Override
  public ScheduledFuture<?> schedule(Runnable action, long delay, TimeUnit unit) {
    var task = new Task(action, nowMs + Math.max(0, unit.toMillis(delay)));
    tasks.add(task);
    return task;
  }

  /** Runs all that falls due within {@code ms}, and {@code afterEach} at the time of each task. */
  void advance(long ms, Runnable afterEach) {
    long endMs = nowMs + ms;
    while (!tasks.isEmpty() && tasks.peek().dueMs <= endMs) {
      Task task = tasks.remove();
      if (!task.isCancelled()) {
        nowMs = task.dueMs;
        // Running the future instead would swallow an exception, and let the task interrupt us.
        task.action.run();
        afterEach.run();
      }
    }
    nowMs = endMs;
  }
}
