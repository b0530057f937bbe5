package org.windrow.system;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;
import static org.awaitility.Awaitility.await;

import com.sun.net.httpserver.HttpServer;
import java.io.IOException;
import java.net.InetAddress;
import java.net.InetSocketAddress;
import java.nio.file.Path;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.stream.Stream;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.condition.EnabledOnOs;
import org.junit.jupiter.api.condition.OS;
import org.junit.jupiter.api.io.TempDir;
import org.windrow.testbroker.Ports;

/** The proxy's rules, in front of replicas that come and go under one name. */
@EnabledOnOs(value = OS.LINUX, disabledReason = "it needs several loopback addresses")
@Tag("slow")
class ProxyTest {
  private static HttpServer replica(NameServer names, int number, int port) throws IOException {
    InetAddress address = InetAddress.getByAddress(new byte[] {127, 0, 0, (byte) number});
    HttpServer server = HttpServer.create(new InetSocketAddress(address, port), 0);
    server.createContext(
        "/",
        exchange -> {
          byte[] answer =
              (number + " got " + new String(exchange.getRequestBody().readAllBytes(), UTF_8))
                  .getBytes(UTF_8);
          exchange.sendResponseHeaders(200, answer.length);
          exchange.getResponseBody().write(answer);
          exchange.close();
        });
    server.start();
    names.addresses.add(address);
    return server;
  }

  private static List<String> answers(int port) {
    return Stream.generate(
            () ->
                Http.send(
                        "POST",
                        "http://127.0.0.1:" + port + "/api/v1/fields/north/layers/yield/readings",
                        "it")
                    .body())
        .limit(30)
        .toList();
  }

  @Test
  void anAddedReplicaGetsItsShareAndADeadOneCostsNoRequest(@TempDir Path folder)
      throws IOException {
    int port = Ports.reserve();
    int inside = Ports.reserve();
    List<HttpServer> replicas = new ArrayList<>();
    try (NameServer names = new NameServer()) {
      Process proxy =
          Deployment.proxy(
              folder,
              port,
              "ingest-service:" + inside,
              "dashboard-service:" + inside,
              names.address());
      try {
        replicas.add(replica(names, 2, inside));
        await()
            .ignoreExceptions()
            .untilAsserted(() -> assertThat(answers(port)).containsOnly("2 got it"));
        replicas.add(replica(names, 3, inside));
        await()
            .atMost(Duration.ofSeconds(30))
            .pollInterval(Duration.ofSeconds(1))
            .untilAsserted(() -> assertThat(answers(port)).containsOnly("2 got it", "3 got it"));
        replicas.remove(0).stop(0);
        assertThat(answers(port)).containsOnly("3 got it");
      } finally {
        proxy.destroy();
        replicas.forEach(replica -> replica.stop(0));
      }
    }
  }
}
