package org.windrow.cli;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.io.IOException;
import java.io.UncheckedIOException;
import java.net.InetAddress;
import java.net.ServerSocket;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import org.apache.commons.lang3.StringUtils;
import org.jspecify.annotations.Nullable;
import org.windrow.model.input.InputException;
import org.windrow.model.runtime.ScratchFolder;

/** A stack in a child process. It stops when it is closed, or when this process ends. */
public final class LocalStack implements AutoCloseable {
  private static final String VECTOR_MODULE = "jdk.incubator.vector";
  private static final Duration START_LIMIT = Duration.ofMinutes(3);

  private final Process process;
  private final String url;
  private final ScratchFolder scratch;
  private final Path log;
  private final boolean temporary;

  /**
   * Starts and waits until it is ready. Without a folder it takes one that is removed afterwards.
   */
  public LocalStack(int port, @Nullable Path folder, List<String> jvmOptions) throws IOException {
    Path root = root();
    Path jar =
        root.resolve(
                Files.isDirectory(root.resolve("lib"))
                    ? "lib/stack"
                    : "deploy/local/stack/target/quarkus-app")
            .resolve("quarkus-run.jar");
    if (!Files.exists(jar)) {
      throw new InputException(
          "the services are not built; run this through ./windrow, or name a running stack with"
              + " --server");
    }
    temporary = folder == null;
    scratch = ScratchFolder.create();
    Path dataDir =
        Files.createDirectories(folder == null ? scratch.path().resolve("data") : folder);
    url = "http://127.0.0.1:" + port;
    // Not in the data folder, which another stack may turn out to be using.
    log = scratch.newFile();
    List<String> command = java();
    command.add("@" + root.resolve("deploy/local/stack.options"));
    command.add("@" + root.resolve("deploy/image/compiler.options"));
    // A stack that is stopped by force leaves its temporary files where they go with the rest.
    command.add("-Djava.io.tmpdir=" + scratch.path());
    command.addAll(jvmOptions);
    command.addAll(List.of("-jar", jar.toString(), "--port", String.valueOf(port)));
    command.addAll(List.of("--data-dir", dataDir.toString(), "--stop-with-input"));
    process =
        new ProcessBuilder(command).redirectErrorStream(true).redirectOutput(log.toFile()).start();
    Runtime.getRuntime().addShutdownHook(new Thread(this::close));
    awaitReady();
  }

  private static Path root() {
    return Path.of(System.getProperty("windrow.root", "."));
  }

  /** The start of a command for this runtime, with vector instructions if it has them. */
  static List<String> java() {
    List<String> command =
        new ArrayList<>(
            List.of(Path.of(System.getProperty("java.home"), "bin", "java").toString()));
    java.lang.module.ModuleFinder.ofSystem()
        .find(VECTOR_MODULE)
        .ifPresent(found -> command.add("@" + root().resolve("deploy/image/vector.options")));
    return command;
  }

  /** The options in WINDROW_JAVA_OPTS, as the launcher gives them to {@code up}. */
  public static List<String> userOptions() {
    return List.of(StringUtils.split(System.getenv().getOrDefault("WINDROW_JAVA_OPTS", "")));
  }

  public static int freePort() throws IOException {
    try (ServerSocket socket = new ServerSocket(0, 1, InetAddress.getLoopbackAddress())) {
      return socket.getLocalPort();
    }
  }

  public String url() {
    return url;
  }

  public Path log() {
    return log;
  }

  /** Ends it as a crash would, and leaves its data. */
  public void kill() {
    process.destroyForcibly();
    close();
  }

  public void waitFor() throws InterruptedException {
    process.waitFor();
  }

  private void awaitReady() throws IOException {
    Client client = new Client(url);
    long started = System.nanoTime();
    // The greeting shows that the port is this stack's, and not that of another that was there
    // first.
    while (!logText().contains("Windrow is at") || !client.isReady()) {
      if (!process.isAlive() || System.nanoTime() - started > START_LIMIT.toNanos()) {
        String reason = logText().lines().reduce("it wrote nothing", (earlier, last) -> last);
        close();
        throw new InputException(
            "the services did not start: " + reason.replaceFirst("^windrow: ", ""));
      }
      Client.pause(Duration.ofMillis(200));
    }
  }

  private String logText() throws IOException {
    return new String(Files.readAllBytes(log()), UTF_8);
  }

  @Override
  public synchronized void close() {
    // Data that are about to be removed need no orderly stop.
    if (temporary) {
      process.destroyForcibly();
    } else {
      process.destroy();
    }
    process.onExit().join();
    try {
      scratch.close();
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
  }
}
