package org.windrow.system;

import java.io.IOException;
import java.net.InetAddress;
import java.net.ServerSocket;
import java.net.Socket;
import java.util.List;
import java.util.concurrent.Callable;
import java.util.concurrent.CopyOnWriteArrayList;

/** Passes connections on to a port, and can cut them all, as a network does. */
final class Relay implements AutoCloseable {
  private final ServerSocket door = new ServerSocket(0, 50, InetAddress.getLoopbackAddress());
  private final List<Socket> open = new CopyOnWriteArrayList<>();

  Relay(int target) throws IOException {
    inBackground(
        () -> {
          while (true) {
            Socket client = door.accept();
            Socket server = new Socket(InetAddress.getLoopbackAddress(), target);
            open.addAll(List.of(client, server));
            inBackground(() -> pass(client, server));
            inBackground(() -> pass(server, client));
          }
        });
  }

  private static long pass(Socket from, Socket to) throws IOException {
    try (to) {
      return from.getInputStream().transferTo(to.getOutputStream());
    }
  }

  /** The work ends by an exception when its socket closes. */
  private static void inBackground(Callable<?> work) {
    Thread thread = new Thread(new java.util.concurrent.FutureTask<>(work));
    thread.setDaemon(true);
    thread.start();
  }

  String url() {
    return "http://127.0.0.1:" + door.getLocalPort();
  }

  void cut() throws IOException {
    for (Socket socket : open) {
      socket.close();
    }
  }

  @Override
  public void close() throws IOException {
    door.close();
    cut();
  }
}
