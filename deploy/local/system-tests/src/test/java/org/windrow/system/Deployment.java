package org.windrow.system;

import static org.assertj.core.api.Assertions.assertThat;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.dataformat.yaml.YAMLMapper;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Map;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.windrow.model.event.Service;
import org.windrow.model.json.Json;

/** What the deployment's own files say. */
final class Deployment {
  private Deployment() {}

  /** With its anchors and merges resolved. */
  static JsonNode compose() {
    return Json.MAPPER.valueToTree(
        new org.yaml.snakeyaml.Yaml().load(Programs.text(Root.PATH.resolve("docker-compose.yml"))));
  }

  static Map<String, String> environment(Service service) {
    return texts(compose().at("/services/" + service.label() + "-service/environment"));
  }

  static Map<String, String> texts(JsonNode object) {
    return object.properties().stream()
        .collect(Collectors.toMap(Map.Entry::getKey, entry -> entry.getValue().asText()));
  }

  static Process proxy(Path folder, int port, int ingest, int dashboard) throws IOException {
    return proxy(folder, port, "127.0.0.1:" + ingest, "127.0.0.1:" + dashboard, "127.0.0.1");
  }

  /** Starts nginx on the deployment's rules, filled in as its image would. */
  static Process proxy(Path folder, int port, String ingest, String dashboard, String nameServer)
      throws IOException {
    Map<String, String> values =
        Map.of(
            "PROXY_LISTEN",
            "127.0.0.1:" + port,
            "PROXY_INGEST",
            ingest,
            "PROXY_DASHBOARD",
            dashboard,
            "NGINX_LOCAL_RESOLVERS",
            nameServer);
    assertThat(texts(compose().at("/services/proxy/environment")))
        .containsKeys("PROXY_LISTEN", "PROXY_INGEST", "PROXY_DASHBOARD");
    String rules =
        Pattern.compile("\\$\\{(\\w+)}")
            .matcher(Files.readString(Root.PATH.resolve("deploy/proxy/default.conf.template")))
            .replaceAll(variable -> values.get(variable.group(1)));
    Path settings =
        Files.writeString(
            Files.createDirectories(folder).resolve("nginx.conf"),
            "daemon off; master_process off; pid nginx.pid; events {} http { access_log off; "
                + Stream.of("client_body", "proxy", "fastcgi", "uwsgi", "scgi")
                    .map(kind -> kind + "_temp_path " + kind + "; ")
                    .collect(Collectors.joining())
                + "\n"
                + rules
                + "}");
    return new ProcessBuilder(
            Programs.need("nginx").toString(),
            "-p",
            folder.toString(),
            "-e",
            "errors.log",
            "-c",
            settings.toString())
        .start();
  }

  /** The objects of the manifests, by kind and name. */
  static Map<String, JsonNode> kubernetes() throws IOException {
    return new YAMLMapper()
            .readerFor(JsonNode.class)
            .<JsonNode>readValues(
                Programs.run("", "kubectl", "kustomize", Root.PATH.resolve("deploy")))
            .readAll()
            .stream()
            .collect(
                Collectors.toMap(
                    object ->
                        object.get("kind").asText() + "/" + object.at("/metadata/name").asText(),
                    object -> object));
  }
}
