package org.windrow.system;

import static org.assertj.core.api.Assertions.assertThat;
import static org.awaitility.Awaitility.await;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.security.KeyPair;
import java.security.KeyPairGenerator;
import java.time.Duration;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Base64;
import java.util.List;
import java.util.UUID;
import java.util.stream.Stream;
import org.windrow.testbroker.Ports;

/**
 * A real Kubernetes API server and its controllers on loopback. It has no node, so no pod starts.
 */
final class ControlPlane implements AutoCloseable {
  private final Path folder;
  private final Path access;
  private final List<Process> processes = new ArrayList<>();

  ControlPlane(Path folder) {
    this.folder = folder;
    access = folder.resolve("kubeconfig");
    Stream.of("etcd", "kube-apiserver", "kube-controller-manager", "kubectl")
        .forEach(Programs::need);
  }

  void start() throws Exception {
    String store = "http://127.0.0.1:" + Ports.reserve();
    String peer = "http://127.0.0.1:" + Ports.reserve();
    launch(
        "etcd",
        "--data-dir=store",
        "--listen-client-urls=" + store,
        "--advertise-client-urls=" + store,
        "--listen-peer-urls=" + peer,
        "--initial-advertise-peer-urls=" + peer,
        "--initial-cluster=default=" + peer);

    KeyPair keys = KeyPairGenerator.getInstance("RSA").generateKeyPair();
    writePem("private.pem", "PRIVATE KEY", keys.getPrivate().getEncoded());
    writePem("public.pem", "PUBLIC KEY", keys.getPublic().getEncoded());
    String token = UUID.randomUUID().toString();
    Files.writeString(folder.resolve("tokens.csv"), token + ",test,test,system:masters\n");
    int port = Ports.reserve();
    launch(
        "kube-apiserver",
        "--etcd-servers=" + store,
        "--bind-address=127.0.0.1",
        "--advertise-address=127.0.0.1",
        "--secure-port=" + port,
        "--endpoint-reconciler-type=none",
        "--cert-dir=.",
        "--token-auth-file=tokens.csv",
        "--authorization-mode=RBAC",
        "--service-account-issuer=test",
        "--service-account-key-file=public.pem",
        "--service-account-signing-key-file=private.pem",
        "--service-cluster-ip-range=10.96.0.0/24");
    Files.writeString(
        access,
        """
        current-context: test
        contexts: [{name: test, context: {cluster: test, user: test, namespace: windrow}}]
        clusters: [{name: test, cluster: {server: "https://127.0.0.1:%d", certificate-authority: apiserver.crt}}]
        users: [{name: test, user: {token: %s}}]
        """
            .formatted(port, token));
    await()
        .atMost(Duration.ofMinutes(2))
        .pollInterval(Duration.ofMillis(500))
        .untilAsserted(() -> assertThat(kubectl("get", "--raw", "/readyz")).isEqualTo("ok"));
    launch(
        "kube-controller-manager",
        "--kubeconfig=" + access,
        "--secure-port=0",
        "--leader-elect=false",
        "--controllers=serviceaccount,statefulset,deployment,replicaset,disruption");
  }

  /** Only ever talks to this control plane, whatever other clusters the user has. */
  String kubectl(Object... arguments) throws IOException {
    return Programs.run(
        "",
        "kubectl",
        Stream.concat(
                Stream.of("--kubeconfig=" + access, "--cache-dir=" + folder.resolve("cache")),
                Arrays.stream(arguments))
            .toArray());
  }

  private void writePem(String name, String kind, byte[] key) throws IOException {
    Files.writeString(
        folder.resolve(name),
        "-----BEGIN "
            + kind
            + "-----\n"
            + Base64.getMimeEncoder().encodeToString(key)
            + "\n-----END "
            + kind
            + "-----\n");
  }

  private void launch(String name, String... options) throws IOException {
    processes.add(
        new ProcessBuilder(
                Stream.concat(Stream.of(Programs.need(name).toString()), Arrays.stream(options))
                    .toList())
            .directory(folder.toFile())
            .redirectErrorStream(true)
            .redirectOutput(folder.resolve(name + ".log").toFile())
            .start());
  }

  @Override
  public void close() {
    processes.forEach(process -> process.destroyForcibly().onExit().join());
  }
}
