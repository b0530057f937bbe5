package org.windrow.system;

import java.io.IOException;
import java.io.UncheckedIOException;
import java.net.DatagramPacket;
import java.net.DatagramSocket;
import java.net.InetAddress;
import java.nio.ByteBuffer;
import java.util.List;
import java.util.concurrent.CopyOnWriteArrayList;

/**
 * Answers every question for an address with the same few, as Docker does for a service's replicas.
 */
final class NameServer implements AutoCloseable {
  private static final int HEADER_BYTES = 12;
  private static final short ADDRESS = 1;

  final List<InetAddress> addresses = new CopyOnWriteArrayList<>();
  private final DatagramSocket socket = new DatagramSocket(0, InetAddress.getLoopbackAddress());

  NameServer() throws IOException {
    new Thread(this::serve).start();
  }

  String address() {
    return "127.0.0.1:" + socket.getLocalPort();
  }

  private void serve() {
    try {
      while (true) {
        DatagramPacket packet = new DatagramPacket(new byte[512], 512);
        socket.receive(packet);
        ByteBuffer message = ByteBuffer.wrap(packet.getData());
        int end = packet.getLength();
        List<InetAddress> answers =
            message.getShort(end - 4) == ADDRESS ? List.copyOf(addresses) : List.of();
        // The question, turned into a response with so many answers, each naming it by its place.
        message.putShort(2, (short) 0x8180).putShort(6, (short) answers.size()).position(end);
        for (InetAddress answer : answers) {
          message
              .putShort((short) (0xC000 | HEADER_BYTES))
              .putShort(ADDRESS)
              .putShort((short) 1)
              .putInt(600)
              .putShort((short) 4)
              .put(answer.getAddress());
        }
        socket.send(
            new DatagramPacket(message.array(), message.position(), packet.getSocketAddress()));
      }
    } catch (IOException e) {
      if (!socket.isClosed()) {
        throw new UncheckedIOException(e);
      }
    }
  }

  @Override
  public void close() {
    socket.close();
  }
}
