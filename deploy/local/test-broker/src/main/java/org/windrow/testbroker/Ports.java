package org.windrow.testbroker;

import java.io.IOException;
import java.net.InetAddress;
import java.net.ServerSocket;
import java.util.concurrent.atomic.AtomicInteger;

/**
 * Ports for servers that stop and start again. They lie below those that the system gives to
 * outgoing connections.
 */
public final class Ports {
  private static final AtomicInteger NEXT =
      new AtomicInteger(20_000 + (int) (ProcessHandle.current().pid() % 100) * 100);

  private Ports() {}

  public static int reserve() throws IOException {
    while (true) {
      try (ServerSocket socket =
          new ServerSocket(NEXT.getAndIncrement(), 1, InetAddress.getLoopbackAddress())) {
        return socket.getLocalPort();
      } catch (java.net.BindException taken) {
        if (NEXT.get() > 32_000) {
          throw taken;
        }
      }
    }
  }
}
