package org.windrow.system;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;
import static org.awaitility.Awaitility.await;

import com.fasterxml.jackson.databind.JsonNode;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.util.Base64;
import java.util.List;
import java.util.Map;
import java.util.function.Function;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.windrow.model.event.Service;
import org.windrow.model.json.Json;

/** All that can be said of the deployment without a container engine. */
@Tag("slow")
class DeploymentTest {
  @Test
  void composeAcceptsItsFileAndEveryServiceCanBeScaled() throws IOException {
    JsonNode services =
        Json.MAPPER
            .readTree(
                Programs.run(
                    "",
                    "docker-compose",
                    "-f",
                    Root.PATH.resolve("docker-compose.yml"),
                    "config",
                    "--format",
                    "json"))
            .get("services");
    for (Service service : Service.values()) {
      JsonNode own = services.get(service.label() + "-service");
      assertThat(own.fieldNames())
          .toIterable()
          .contains("healthcheck", "volumes")
          .doesNotContain("ports", "container_name");
      assertThat(own.at("/build/args/SERVICE").asText()).isEqualTo(service.label());
      assertThat(Deployment.texts(own.get("environment")))
          .isEqualTo(Deployment.environment(service));
    }
    assertThat(services.findValues("ports"))
        .singleElement()
        .satisfies(
            ports -> assertThat(ports.findValuesAsText("host_ip")).containsExactly("127.0.0.1"));
  }

  @Test
  void kubernetesRunsEachServiceWithTheSameVariablesAndScalesItAlone() throws IOException {
    Map<String, JsonNode> objects = Deployment.kubernetes();
    for (Service service : Service.values()) {
      String name = service.label() + "-service";
      JsonNode set = objects.get("StatefulSet/" + name);
      JsonNode container = set.at("/spec/template/spec/containers/0");
      assertThat(container.get("image").asText()).startsWith("windrow/" + service.label() + ":");
      assertThat(
              Deployment.texts(
                  objects
                      .get("ConfigMap/" + container.at("/envFrom/0/configMapRef/name").asText())
                      .get("data")))
          .containsAllEntriesOf(Deployment.environment(service));
      assertThat(set.at("/spec/serviceName").asText()).isEqualTo(name);
      assertThat(
              objects
                  .get("HorizontalPodAutoscaler/" + name)
                  .at("/spec/scaleTargetRef/name")
                  .asText())
          .isEqualTo(name);
      assertThat(
              List.of(
                  objects.get("Service/" + name).at("/spec/selector"),
                  objects.get("PodDisruptionBudget/" + name).at("/spec/selector/matchLabels"),
                  set.at("/spec/selector/matchLabels")))
          .containsOnly(set.at("/spec/template/metadata/labels"))
          .allMatch(labels -> labels.toString().contains(service.label()));
    }
  }

  @Test
  void theDocumentedKafkaSecretReachesTheServicesAsItIsMeant(@TempDir Path folder)
      throws IOException {
    Path settings =
        Files.write(
            folder.resolve("kafka.env"),
            Programs.text(Root.PATH.resolve("docs/security.md"))
                .lines()
                .filter(line -> line.startsWith("KAFKA_"))
                .toList());
    Map<String, String> secret =
        Deployment.texts(
            Json.MAPPER
                .readTree(
                    Programs.run(
                        "",
                        "kubectl",
                        "create",
                        "secret",
                        "generic",
                        "s",
                        "--kubeconfig=" + Files.createFile(folder.resolve("none")),
                        "--dry-run=client",
                        "-o",
                        "json",
                        "--from-env-file=" + settings))
                .get("data"));
    Function<String, String> value =
        key -> new String(Base64.getDecoder().decode(secret.get(key)), UTF_8);

    assertThat(
            org.apache.kafka.common.security.JaasContext.loadClientContext(
                    Map.of(
                        "sasl.jaas.config",
                        new org.apache.kafka.common.config.types.Password(
                            value.apply("KAFKA_SASL_JAAS_CONFIG"))))
                .configurationEntries()
                .get(0)
                .getLoginModuleName())
        .isEqualTo(org.apache.kafka.common.security.plain.PlainLoginModule.class.getName());
    assertThat(
            Deployment.kubernetes()
                .get("StatefulSet/geostat-service")
                .findValuesAsText("mountPath"))
        .contains(Path.of(value.apply("KAFKA_SSL_TRUSTSTORE_LOCATION")).getParent().toString());
  }

  @Test
  void composesBackupsLieOutsideItsVolumes() {
    assertThat(
            Deployment.compose().at("/services/tools/volumes").valueStream().map(JsonNode::asText))
        .contains("./backups:/data");
  }

  /** Its namespace admits only restricted pods, and kubectl must not even warn. */
  @Test
  void aRealApiServerTakesTheManifestsAndAdmitsEveryPod(@TempDir Path folder) throws Exception {
    try (ControlPlane cluster = new ControlPlane(folder)) {
      cluster.start();
      cluster.kubectl("apply", "--validate=strict", "-k", Root.PATH.resolve("deploy"));
      cluster.kubectl("scale", "statefulset/geostat-service", "--replicas=3");
      await()
          .atMost(Duration.ofMinutes(1))
          .pollInterval(Duration.ofMillis(500))
          .untilAsserted(
              () ->
                  assertThat(
                          cluster
                              .kubectl(
                                  "get",
                                  "poddisruptionbudgets",
                                  "-o",
                                  "jsonpath={range"
                                      + " .items[*]}{.metadata.name}={.status.expectedPods} {end}")
                              .strip()
                              .split(" ", -1))
                      .containsOnly(
                          "ingest-service=1",
                          "cleaning-service=1",
                          "geostat-service=3",
                          "zoning-service=1",
                          "trial-analysis-service=1",
                          "dashboard-service=1",
                          "proxy=2"));
      assertThat(cluster.kubectl("get", "pods,persistentvolumeclaims", "-o", "name"))
          .contains("pod/geostat-service-2", "persistentvolumeclaim/data-geostat-service-2");
    }
  }

  @Test
  void theAlertsFireWhenTheyShould() throws IOException {
    assertThat(
            Programs.run(
                "",
                "promtool",
                "test",
                "rules",
                Root.PATH.resolve("deploy/monitoring/alerts-test.yaml")))
        .contains("SUCCESS");
  }

  @Test
  void theDashboardsQueriesParse(@TempDir Path folder) throws IOException {
    List<Map<String, String>> rules =
        Json.MAPPER
            .readTree(Root.PATH.resolve("deploy/monitoring/grafana.json").toFile())
            .findValuesAsText("expr")
            .stream()
            .map(query -> Map.of("record", "query", "expr", query))
            .toList();
    Path file =
        Files.write(
            folder.resolve("rules.yaml"),
            Json.write(Map.of("groups", List.of(Map.of("name", "panels", "rules", rules)))));
    assertThat(Programs.run("", "promtool", "check", "rules", "--lint=none", file))
        .contains("SUCCESS: " + rules.size() + " rules");
  }
}
