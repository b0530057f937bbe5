package org.windrow.stack;

import io.quarkus.runtime.Quarkus;
import io.quarkus.runtime.annotations.QuarkusMain;
import java.io.IOException;
import java.io.OutputStream;
import java.nio.file.Path;
import java.util.List;
import java.util.concurrent.Callable;
import java.util.concurrent.CountDownLatch;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.logging.Level;
import java.util.logging.Logger;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import org.windrow.broker.EmbeddedBroker;
import org.windrow.messaging.kafka.UnavailableException;
import org.windrow.messaging.runtime.Threads;
import org.windrow.model.input.InputException;
import org.windrow.model.runtime.ProcessFolder;
import org.windrow.model.runtime.ScratchException;
import org.windrow.stack.admin.Operations;
import picocli.CommandLine;
import picocli.CommandLine.Command;
import picocli.CommandLine.Option;

/** Runs every service in one JVM. The broker starts before them and stops after them. */
@QuarkusMain
@Command(
    name = "windrow up",
    showDefaultValues = true,
    description = "Runs all services in the foreground, until Ctrl-C.")
public final class Up implements Callable<Integer> {
  private static final int EMBEDDED_PARTITIONS = 4;

  /** The broker logs before Quarkus has set any level. Loggers are held so that theirs last. */
  private static final List<Logger> BROKER_LOGS =
      Stream.of("kafka", "org.apache.kafka", "state.change.logger").map(Logger::getLogger).toList();

  @Option(names = "--port", paramLabel = "P", description = "The HTTP port.")
  private int port = 8080;

  @Option(
      names = "--host",
      paramLabel = "ADDRESS",
      description = "Where to listen, if not on loopback. It needs --tokens.")
  private @Nullable String host;

  @Option(
      names = "--tokens",
      paramLabel = "F",
      description = "The file that 'windrow token' keeps. With it, clients must log in.")
  private @Nullable Path tokens;

  @Option(names = "--data-dir", paramLabel = "D", description = "Where data are kept.")
  private Path dataDir = Path.of("windrow-data");

  @Option(
      names = "--kafka",
      paramLabel = "HOST:PORT",
      description = "A broker to use in place of the embedded one.")
  private @Nullable String kafka;

  @Option(
      names = "--kafka-port",
      paramLabel = "P",
      description =
          "The embedded broker's port. By default a free one, which the folder remembers.")
  private @Nullable Integer kafkaPort;

  @Option(names = "--stop-with-input", hidden = true)
  private boolean stopWithInput;

  @Option(
      names = {"-h", "--help"},
      usageHelp = true,
      description = "Shows this help.")
  boolean help;

  public static void main(String... arguments) {
    BROKER_LOGS.forEach(log -> log.setLevel(Level.SEVERE));
    CountDownLatch stopped = new CountDownLatch(1);
    // On a signal the JVM ends when its hooks do, and the broker must have stopped by then.
    Runtime.getRuntime().addShutdownHook(new Thread(() -> awaitStop(stopped)));
    int exitCode;
    try {
      exitCode =
          new CommandLine(
                  arguments.length > 0 && Operations.COMMANDS.contains(arguments[0])
                      ? new Operations()
                      : new Up())
              .setExpandAtFiles(false)
              .setExecutionExceptionHandler((error, command, parsed) -> report(error))
              .execute(arguments);
    } finally {
      stopped.countDown();
    }
    System.exit(exitCode);
  }

  @Override
  public Integer call() throws IOException {
    // What a killed run left may be what fills the disk.
    ProcessFolder.claim();
    DataFolder.requireFree(port, "--port");
    if (stopWithInput) {
      Threads.named("parent-watch").newThread(Up::exitAtEndOfInput).start();
    }
    try (DataFolder folder = new DataFolder(dataDir)) {
      System.setProperty("quarkus.http.port", String.valueOf(port));
      System.setProperty("windrow.cache-dir", folder.cache().toString());
      if (host != null) {
        System.setProperty("quarkus.http.host", host);
      }
      if (tokens != null) {
        System.setProperty("windrow.tokens-file", tokens.toString());
      }
      if (kafka != null) {
        return runServices(kafka);
      }
      System.setProperty("windrow.partitions", String.valueOf(EMBEDDED_PARTITIONS));
      try (EmbeddedBroker broker = folder.startBroker(kafkaPort)) {
        return runServices(broker.address());
      }
    }
  }

  private static int runServices(String address) {
    System.setProperty("kafka.bootstrap.servers", address);
    AtomicInteger exitCode = new AtomicInteger();
    Quarkus.run(null, (code, error) -> exitCode.set(error == null ? code : report(error)));
    return exitCode.get();
  }

  private static int report(Throwable error) {
    Throwable cause = error;
    while (cause.getCause() != null
        && !(cause instanceof InputException
            || cause instanceof UnavailableException
            || cause instanceof ScratchException)) {
      cause = cause.getCause();
    }
    System.err.println(
        "windrow: "
            + (cause instanceof IOException ? cause.toString() : InputException.describe(cause)));
    return 1;
  }

  /** A command that started this stack closes its input when it ends, however it ends. */
  private static void exitAtEndOfInput() {
    try {
      System.in.transferTo(OutputStream.nullOutputStream());
    } catch (IOException e) {
      report(e);
    }
    System.exit(0);
  }

  private static void awaitStop(CountDownLatch stopped) {
    try {
      if (!stopped.await(45, TimeUnit.SECONDS)) {
        System.err.println("windrow: gave up waiting for a clean stop");
      }
    } catch (InterruptedException e) {
      Thread.currentThread().interrupt();
    }
  }
}
