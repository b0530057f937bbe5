package org.windrow.stack;

import java.io.IOException;
import java.net.InetAddress;
import java.net.ServerSocket;
import java.nio.channels.FileChannel;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.StandardOpenOption;
import org.jspecify.annotations.Nullable;
import org.windrow.broker.EmbeddedBroker;
import org.windrow.model.input.InputException;
import org.windrow.text.Decimals;

/**
 * The folder in which a stack keeps its broker's log and its caches. One stack uses it at a time.
 */
final class DataFolder implements AutoCloseable {
  private final Path path;
  private final FileChannel lock;

  DataFolder(Path path) throws IOException {
    this.path = Files.createDirectories(path).toAbsolutePath();
    lock =
        FileChannel.open(
            path.resolve("stack.lock"), StandardOpenOption.CREATE, StandardOpenOption.WRITE);
    if (lock.tryLock() == null) {
      lock.close();
      throw new InputException(
          "another stack is using " + path + "; stop it, or give this one its own --data-dir");
    }
  }

  Path cache() {
    return path.resolve("cache");
  }

  /**
   * Starts the broker on the given port, or else on last time's if it is free, so that clients find
   * it again.
   */
  EmbeddedBroker startBroker(@Nullable Integer givenPort) throws IOException {
    BrokerDiskWatch.start(path);
    Path note = path.resolve("kafka-port");
    int last =
        Files.exists(note) ? (int) Decimals.parse(Files.readString(note).strip()).orElse(0) : 0;
    int port = givenPort != null ? givenPort : isFree(last) ? last : EmbeddedBroker.freePort();
    requireFree(port, "--kafka-port");
    Files.writeString(note, port + "\n");
    return new EmbeddedBroker(path.resolve("kafka"), port);
  }

  static void requireFree(int port, String option) {
    if (!isFree(port)) {
      throw new InputException(
          "port " + port + " is in use or not allowed; choose another with " + option);
    }
  }

  private static boolean isFree(int port) {
    if (port < 1 || port > 65_535) {
      return false;
    }
    try (ServerSocket socket = new ServerSocket(port, 1, InetAddress.getLoopbackAddress())) {
      return socket.isBound();
    } catch (IOException e) {
      return false;
    }
  }

  @Override
  public void close() throws IOException {
    lock.close();
  }
}
