package org.windrow.model.runtime;

import java.util.List;
import java.util.concurrent.LinkedBlockingQueue;
import java.util.concurrent.Semaphore;
import java.util.concurrent.ThreadPoolExecutor;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.concurrent.atomic.AtomicReference;
import java.util.concurrent.locks.LockSupport;
import java.util.function.IntFunction;
import java.util.function.IntSupplier;
import java.util.function.IntToDoubleFunction;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/**
 * Loops over all cores. The caller takes part, so a small job never waits behind a large one, and
 * blocks do not depend on the number of cores, so sums by block come out the same everywhere.
 */
public final class Parallel {
  private static final int HELPERS = Runtime.getRuntime().availableProcessors() - 1;
  private static final long REST_NANOS = 5_000_000;
  private static final ThreadPoolExecutor HELP = pool();
  private static final ThreadPoolExecutor BACKGROUND_HELP = pool();

  /** Works on the indices from {@code from} up to, but without, {@code to}. */
  public interface Block {
    void run(int from, int to);
  }

  /** Adds the terms of a block of indices to {@code sums}. */
  public interface Terms {
    void add(int from, int to, double[] sums);
  }

  private Parallel() {}

  private static ThreadPoolExecutor pool() {
    return new ThreadPoolExecutor(
        Math.max(1, HELPERS),
        Math.max(1, HELPERS),
        0,
        TimeUnit.SECONDS,
        new LinkedBlockingQueue<>(),
        work -> {
          Thread thread = new Thread(work, "windrow-parallel");
          thread.setDaemon(true);

          return thread;
        });
  }

  /** Runs every block, unless one fails or the calling thread is interrupted. */
  public static void blocks(int size, int blockSize, Block block) {
    int count = (size + blockSize - 1) / blockSize;
    AtomicInteger next = new AtomicInteger();
    AtomicReference<@Nullable Throwable> failure = new AtomicReference<>();
    Semaphore finished = new Semaphore(0);
    Thread caller = Thread.currentThread();
    boolean large = Background.runsLargeJob(caller);
    IntSupplier take =
        () -> {
          while (large
              && !caller.equals(Thread.currentThread())
              && Background.areCoresWanted()
              && next.get() < count) {
            LockSupport.parkNanos(REST_NANOS);
          }
          return next.getAndIncrement();
        };
    Runnable work =
        () -> {
          for (int i = take.getAsInt(); i < count; i = take.getAsInt()) {
            try {
              Cancellation.check();
              if (failure.get() == null) {
                block.run(i * blockSize, Math.min(size, (i + 1) * blockSize));
              }
            } catch (RuntimeException | Error e) {
              failure.compareAndSet(null, e);
            } finally {
              finished.release();
            }
          }
        };
    // A helper's own loops belong to the same job.
    Runnable help =
        large
            ? () ->
                Background.large(
                    () -> {
                      work.run();
                      return count;
                    })
            : work;
    ThreadPoolExecutor pool = large ? BACKGROUND_HELP : HELP;
    for (int i = 0; i < Math.min(HELPERS, count - 1); i++) {
      pool.execute(help);
    }
    work.run();
    // While the helpers are busy, a call for help would wait in the queue and keep its data alive.
    pool.getQueue().removeIf(help::equals);
    finished.acquireUninterruptibly(count);
    Throwable thrown = failure.get();
    if (thrown instanceof Error error) {
      throw error;
    }
    if (thrown != null) {
      throw (RuntimeException) thrown;
    }
  }

  /** Sums {@code width} quantities over all indices, always in the same order. */
  public static double[] sum(int size, int blockSize, int width, Terms terms) {
    double[][] partial = new double[(size + blockSize - 1) / blockSize][];
    blocks(
        size,
        blockSize,
        (from, to) -> {
          double[] sums = new double[width];
          terms.add(from, to, sums);
          partial[from / blockSize] = sums;
        });
    double[] total = new double[width];
    for (double[] sums : partial) {
      for (int k = 0; k < width; k++) {
        total[k] += sums[k];
      }
    }
    return total;
  }

  /** A value for each index. */
  public static double[] tabulate(int size, IntToDoubleFunction value) {
    double[] values = new double[size];
    blocks(
        size,
        2048,
        (from, to) -> {
          for (int i = from; i < to; i++) {
            values[i] = value.applyAsDouble(i);
          }
        });
    return values;
  }

  /** An item for each index, where each is much work. */
  public static <T> List<T> list(int size, IntFunction<T> item) {
    java.util.concurrent.atomic.AtomicReferenceArray<T> items =
        new java.util.concurrent.atomic.AtomicReferenceArray<>(size);
    blocks(size, 1, (index, end) -> items.set(index, item.apply(index)));
    return IntStream.range(0, size).mapToObj(items::get).toList();
  }
}
