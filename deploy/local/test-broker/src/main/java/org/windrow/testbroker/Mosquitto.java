package org.windrow.testbroker;

import static java.nio.charset.StandardCharsets.UTF_8;
import static java.util.Objects.requireNonNullElse;

import java.io.BufferedReader;
import java.io.File;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.Optional;
import java.util.stream.Stream;
import org.windrow.broker.EmbeddedBroker;

/** A real MQTT broker for a test, in its own process on loopback. */
public final class Mosquitto implements AutoCloseable {
  private final Process process;
  private final int port;

  /** Takes any further lines of its configuration. */
  public Mosquitto(Path scratch, String... more) throws IOException {
    port = EmbeddedBroker.freePort();
    Path settings =
        Files.writeString(
            scratch.resolve("mosquitto.conf"),
            "listener "
                + port
                + " 127.0.0.1\nallow_anonymous true\nconnection_messages false\n"
                + String.join("\n", more)
                + "\n");
    process =
        new ProcessBuilder(program().orElseThrow().toString(), "-c", settings.toString())
            .redirectErrorStream(true)
            .start();
    BufferedReader log = process.inputReader(UTF_8);
    for (String line = "";
        !line.endsWith("running");
        line = requireNonNullElse(log.readLine(), "")) {
      if (!process.isAlive()) {
        throw new IOException("mosquitto did not start: " + line);
      }
    }
  }

  /** Tests that need it are skipped where it is not. */
  public static boolean isInstalled() {
    return program().isPresent();
  }

  private static Optional<Path> program() {
    return Stream.concat(
            Arrays.stream(System.getenv().getOrDefault("PATH", "").split(File.pathSeparator, -1)),
            Stream.of("/usr/sbin"))
        .map(folder -> Path.of(folder, "mosquitto"))
        .filter(Files::isExecutable)
        .findFirst();
  }

  public String url() {
    return "tcp://127.0.0.1:" + port;
  }

  @Override
  public void close() {
    process.destroyForcibly().onExit().join();
  }
}
