package org.windrow.system;

import java.io.IOException;
import java.nio.file.Path;
import java.util.HashMap;
import java.util.Map;
import java.util.stream.Stream;
import org.windrow.broker.EmbeddedBroker;
import org.windrow.testbroker.Ports;

/** A broker that demands TLS and a password. */
final class GuardedBroker {
  static final String PASSWORD = "only-for-this-test";
  private static final String PLAIN_LOGIN =
      "org.apache.kafka.common.security.plain.PlainLoginModule required ";

  private GuardedBroker() {}

  static EmbeddedBroker start(Path folder) throws IOException {
    Release.output(
        new ProcessBuilder(
                Path.of(System.getProperty("java.home"), "bin", "keytool").toString(),
                "-genkeypair",
                "-keyalg",
                "EC",
                "-dname",
                "CN=broker",
                "-ext",
                "san=ip:127.0.0.1",
                "-keystore",
                folder.resolve("broker.p12").toString(),
                "-storepass",
                PASSWORD)
            .redirectErrorStream(true));
    Map<String, String> settings =
        new HashMap<>(
            Map.of(
                "listener.security.protocol.map",
                "PLAINTEXT:SASL_SSL,CONTROLLER:PLAINTEXT",
                "inter.broker.listener.name",
                "PLAINTEXT",
                "sasl.enabled.mechanisms",
                "PLAIN",
                "sasl.mechanism.inter.broker.protocol",
                "PLAIN",
                "listener.name.plaintext.plain.sasl.jaas.config",
                PLAIN_LOGIN
                    + "username=\"windrow\" password=\""
                    + PASSWORD
                    + "\" user_windrow=\""
                    + PASSWORD
                    + "\";"));
    Stream.of("keystore", "truststore")
        .forEach(
            store ->
                settings.putAll(
                    Map.of(
                        "ssl." + store + ".location",
                        folder.resolve("broker.p12").toString(),
                        "ssl." + store + ".password",
                        PASSWORD)));
    return new EmbeddedBroker(
        folder.resolve("kafka"), Ports.reserve(), "windrow-test-cluster-0", settings);
  }

  /** The variables of a client that logs in with some password. */
  static Map<String, String> login(Path folder, String password) {
    return Map.of(
        "KAFKA_SECURITY_PROTOCOL",
        "SASL_SSL",
        "KAFKA_SASL_MECHANISM",
        "PLAIN",
        "KAFKA_SASL_JAAS_CONFIG",
        PLAIN_LOGIN + "username=\"windrow\" password=\"" + password + "\";",
        "KAFKA_SSL_TRUSTSTORE_LOCATION",
        folder.resolve("broker.p12").toString(),
        "KAFKA_SSL_TRUSTSTORE_PASSWORD",
        PASSWORD);
  }
}
