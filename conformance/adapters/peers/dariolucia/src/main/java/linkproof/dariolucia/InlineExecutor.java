package linkproof.dariolucia;

import java.util.List;
import java.util.concurrent.AbstractExecutorService;
import java.util.concurrent.Executor;
import java.util.concurrent.TimeUnit;

/**
 * Stands in for one of an engine's threads. With all work on the caller's thread there is no race,
 * an exception reaches the caller, and the engine is at rest when a call returns.
 */
final class InlineExecutor extends AbstractExecutorService {
  private final Executor runner;
  private boolean shutdown;

  InlineExecutor() {
    this(Runnable::run);
  }

  InlineExecutor(Executor runner) {
    this.runner = runner;
  }

  @Override
  public void execute(Runnable task) {
    runner.execute(task);
  }

  @Override
  public void shutdown() {
    shutdown = true;
  }

  @Override
  public List<Runnable> shutdownNow() {
    shutdown();
    return List.of();
  }

  @Override
  public boolean isShutdown() {
    return shutdown;
  }

  @Override
  public boolean isTerminated() {
    return shutdown;
  }

  @Override
  public boolean awaitTermination(long timeout, TimeUnit unit) {
    return shutdown;
  }
}
