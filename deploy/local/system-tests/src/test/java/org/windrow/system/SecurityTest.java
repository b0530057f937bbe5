package org.windrow.system;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.awaitility.Awaitility.await;
import static org.windrow.system.FieldRoutes.ok;
import static org.windrow.system.FieldRoutes.refused;

import com.fasterxml.jackson.databind.JsonNode;
import com.microsoft.playwright.Page;
import java.io.IOException;
import java.net.InetAddress;
import java.net.Socket;
import java.net.URI;
import java.net.http.HttpResponse;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.time.Instant;
import java.util.Arrays;
import java.util.HashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.function.ToIntFunction;
import java.util.stream.Stream;
import org.junit.jupiter.api.AfterAll;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.MethodOrderer;
import org.junit.jupiter.api.Order;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.TestMethodOrder;
import org.junit.jupiter.api.Timeout;
import org.junit.jupiter.api.io.TempDir;
import org.windrow.broker.EmbeddedBroker;
import org.windrow.cli.Client;
import org.windrow.model.access.Grant;
import org.windrow.model.json.Json;
import org.windrow.simulator.SimulatedField;
import org.windrow.simulator.StripTrial;
import org.windrow.testbroker.Ports;

/**
 * The release archive, unpacked elsewhere, with tokens, on a broker that demands TLS and a
 * password.
 */
@TestMethodOrder(MethodOrderer.OrderAnnotation.class)
@Tag("slow")
class SecurityTest {
  private static final String READING =
      new SimulatedField(StripTrial.Settings.typical(300, 1)).liveReadings().get(0);

  @TempDir static Path folder;
  private static EmbeddedBroker broker;
  private static Process stack;
  private static OidcProvider provider;
  private static String url;
  private static final Map<String, String> TOKENS = new HashMap<>();

  @BeforeAll
  static void start() throws Exception {
    Release.unpack(folder);
    broker = GuardedBroker.start(folder);
    for (String holder : List.of("manager acme", "viewer acme", "machine acme", "manager rival")) {
      addToken(holder, "--requests-per-second", 1000);
    }
    int port = Ports.reserve();
    url = "http://127.0.0.1:" + port;
    provider = new OidcProvider();
    ProcessBuilder up =
        windrow("up", "--port", port, "--kafka", broker.address(), "--tokens", "tokens.json");
    up.environment().put("WINDROW_JAVA_OPTS", String.join(" ", SharedStack.JVM_OPTIONS));
    up.environment()
        .putAll(
            Map.of(
                "QUARKUS_OIDC_AUTH_SERVER_URL",
                provider.url(),
                "QUARKUS_OIDC_TOKEN_AUDIENCE",
                OidcProvider.AUDIENCE));
    stack = up.redirectOutput(folder.resolve("stack.log").toFile()).start();
    await()
        .atMost(Duration.ofMinutes(2))
        .until(
            () -> {
              assertThat(stack.isAlive())
                  .as(() -> Programs.text(folder.resolve("stack.log")))
                  .isTrue();
              return new Client(url).isReady();
            });

    Path description =
        new SimulatedField(StripTrial.Settings.typical(600, 1))
            .write(folder.resolve("field"), "acme.north");
    Files.writeString(
        description,
        "{\"id\": \"acme.north\", \"layers\": [{\"id\": \"yield\", \"file\": \"yield.csv\"}]}");
    ProcessBuilder analyze = windrow("analyze", description, "--server", url, "--out", "results");
    assertThat(Release.output(analyze)).contains("WINDROW_TOKEN");
    analyze.environment().put("WINDROW_TOKEN", TOKENS.get("manager acme"));
    assertThat(Release.output(analyze)).contains("Map:", "The results are in");
  }

  @AfterAll
  static void stop() {
    if (provider != null) {
      provider.close();
    }
    if (stack != null) {
      stack.destroyForcibly().onExit().join();
    }
    if (broker != null) {
      broker.close();
    }
  }

  private static ProcessBuilder windrow(Object... arguments) {
    ProcessBuilder command = new Release(folder).windrow(arguments);
    command.environment().putAll(GuardedBroker.login(folder, GuardedBroker.PASSWORD));
    return command;
  }

  /** The holder is a role, a farm and perhaps a word more. */
  private static void addToken(String holder, Object... more) {
    String[] words = holder.split(" ", -1);
    TOKENS.put(
        holder,
        Cli.run(
                Stream.concat(
                        Stream.of(
                            "token",
                            "add",
                            String.join("-", words),
                            "--role",
                            words[0],
                            "--farm",
                            words[1],
                            "--file",
                            folder.resolve("tokens.json")),
                        Arrays.stream(more))
                    .toArray())
            .out()
            .strip());
    if (url != null) {
      await().until(() -> as(holder, "GET", "/api/v1/results", "").statusCode() != 401);
    }
  }

  private static HttpResponse<String> as(String holder, String method, String path, String body) {
    return Http.send(method, url + path, body, "Authorization", "Bearer " + TOKENS.get(holder));
  }

  @Test
  void everyRouteRefusesStrangersOtherFarmsAndOtherRoles() throws IOException {
    JsonNode routes =
        Json.MAPPER
            .readTree(Http.send("GET", url + "/q/openapi?format=json", "").body())
            .get("paths");
    assertThat(routes).hasSizeGreaterThan(15);
    for (Map.Entry<String, JsonNode> route : routes.properties()) {
      String path =
          url
              + route
                  .getKey()
                  .replace("{field}", "acme.north")
                  .replace("{file}", "layers/yield/surface.csv")
                  .replaceAll("\\{\\w+}", "yield");
      for (Map.Entry<String, JsonNode> operation : route.getValue().properties()) {
        String method = operation.getKey().toUpperCase(Locale.ROOT);
        assertThat(Http.status(method, path, "")).as(method + path).isEqualTo(401);
        assertThat(
                Http.status(
                    method,
                    path,
                    "",
                    "Authorization",
                    "Bearer " + Grant.hash(TOKENS.get("manager acme"))))
            .as(method + path)
            .isEqualTo(401);
        Map<String, Boolean> refused =
            Map.of(
                "manager rival",
                path.contains("acme"),
                "machine acme",
                !path.endsWith("/readings"),
                "viewer acme",
                path.contains("/fields/"));
        for (Map.Entry<String, Boolean> holder : refused.entrySet()) {
          assertThat(
                  Http.status(
                          method,
                          path,
                          "",
                          "Authorization",
                          "Bearer " + TOKENS.get(holder.getKey()))
                      == 403)
              .as(holder.getKey() + " " + method + path)
              .isEqualTo(holder.getValue());
        }
      }
    }
    assertThat(
            as("machine acme", "POST", "/api/v1/fields/acme.south/layers/yield/readings", READING)
                .statusCode())
        .isEqualTo(200);
    assertThat(
            as(
                    "machine acme",
                    "POST",
                    "/api/v1/fields/acme-two.south/layers/yield/readings",
                    READING)
                .statusCode())
        .isEqualTo(403);
    assertThat(as("viewer acme", "GET", "/api/v1/results", "").body()).contains("acme.north");
    assertThat(as("manager rival", "GET", "/api/v1/results?search=acme", "").body())
        .isEqualTo("{\"total\":0,\"fields\":[]}");
    assertThat(Files.readString(folder.resolve("tokens.json"))).doesNotContain(TOKENS.values());
  }

  @Test
  @Timeout(value = 120, threadMode = Timeout.ThreadMode.SEPARATE_THREAD)
  void aRevokedTokenLosesItsOpenStream() throws Exception {
    addToken("viewer acme former");
    try (Stream<String> events =
        Http.CLIENT
            .send(
                Http.request(
                    "GET",
                    url + "/api/v1/results/acme.north/live",
                    "",
                    "Authorization",
                    "Bearer " + TOKENS.get("viewer acme former")),
                HttpResponse.BodyHandlers.ofLines())
            .body()) {
      Cli.run("token", "revoke", "viewer-acme-former", "--file", folder.resolve("tokens.json"));
      assertThat(events.toList()).contains("event:current");
    }
    assertThat(as("viewer acme former", "GET", "/api/v1/results", "").statusCode()).isEqualTo(401);
  }

  @Test
  void aProvidersTokenCountsOnlyIfItIsGenuineCurrentAndForThisFarm() throws Exception {
    ToIntFunction<String> read =
        token ->
            Http.send(
                    "GET",
                    url + "/api/v1/results/acme.north/status",
                    "",
                    "Authorization",
                    "Bearer " + token)
                .statusCode();
    String viewer = provider.token(Map.of());

    assertThat(read.applyAsInt(viewer)).isEqualTo(200);
    assertThat(
            Http.send("GET", url + "/api/v1/results", "", "Cookie", "windrow-token=" + viewer)
                .body())
        .contains("acme.north");
    assertThat(
            Stream.of(
                provider.token(Map.of("exp", Instant.now().getEpochSecond() - 1)),
                provider.token(Map.of(), OidcProvider.newKeys()),
                provider.token(Map.of("aud", "another-program")),
                provider.token(Map.of("iss", "http://127.0.0.1/other")),
                viewer.substring(0, viewer.lastIndexOf('.') + 1),
                "a.b.c"))
        .map(read::applyAsInt)
        .containsOnly(401);
    assertThat(
            Stream.of(
                provider.token(Map.of("farms", "rival")),
                provider.token(Map.of("role", "visitor")),
                provider.token(Map.of("role", "machine"))))
        .map(read::applyAsInt)
        .containsOnly(403);
    assertThatThrownBy(
            () -> new Client(url, url, viewer).append("acme.south", "yield", List.of(READING)))
        .hasMessageContaining("viewer");
    assertThat(
            new Client(url, url, provider.token(Map.of("role", List.of("machine"))))
                .append("acme.south", "yield", List.of(READING))
                .records())
        .isOne();

    String brief = provider.token(Map.of("exp", Instant.now().getEpochSecond() + 4));
    assertThat(read.applyAsInt(brief)).isEqualTo(200);
    await().until(() -> read.applyAsInt(brief) == 401);
  }

  @Test
  void aPoolIsMadeAndSeenOnlyByThoseWhoMayReadAllItsMembers() {
    String path = "/api/v1/fields/acme.pooled";
    String results = "/api/v1/results/acme.pooled/";
    assertThat(as("manager acme", "PUT", path, "pool: {trials: [rival.hidden/t]}"))
        .matches(answer -> answer.statusCode() == 403 && answer.body().contains("may not read"));
    addToken("manager acme adviser", "--farm", "rival", "--requests-per-second", 1000);
    as(
        "manager rival",
        "PUT",
        "/api/v1/fields/rival.hidden",
        "layers: [{id: y, crs: none}]\ntrials: [{id: t}]");
    as(
        "manager rival",
        "PUT",
        "/api/v1/fields/rival.hidden/layers/y",
        "treatment,yield (t/ha)\ncontrol,9\ncontrol,9.2\nsprayed,10\nsprayed,10.1\n");
    assertThat(
            as("manager acme adviser", "PUT", path, "pool: {trials: [rival.hidden/t]}")
                .statusCode())
        .isEqualTo(200);
    await()
        .atMost(Duration.ofMinutes(1))
        .until(
            () ->
                as("manager acme adviser", "GET", results + "pool/trials.csv", "")
                    .body()
                    .contains("rival.hidden"));
    assertThat(as("manager acme adviser", "GET", "/api/v1/results?search=pooled", "").body())
        .contains("sprayed");

    for (String file :
        List.of("pool/pool.json", "pool/trials.csv", "pool/trials.csv?format=chunks")) {
      assertThat(as("viewer acme", "GET", results + file, "").statusCode()).as(file).isEqualTo(404);
    }
    for (String route :
        List.of(
            results + "status",
            results + "description",
            results + "report.html",
            "/api/v1/results?search=pooled&outlines=true")) {
      assertThat(as("viewer acme", "GET", route, "").body())
          .as(route)
          .contains("acme.pooled")
          .doesNotContain("rival", "sprayed", "pool/");
    }
  }

  @Test
  void aManagerWhoCannotSeeAPoolKeepsItBySaving() {
    addToken("manager acme pooler", "--farm", "rival", "--requests-per-second", 1000);
    FieldRoutes field = new FieldRoutes(url, "acme.shared");
    FieldRoutes pooler = field.with("Authorization", "Bearer " + TOKENS.get("manager acme pooler"));
    FieldRoutes manager = field.with("Authorization", "Bearer " + TOKENS.get("manager acme"));
    String own = "layers: [{id: y}, {id: ec, kind: soil}]\ntrials: [{id: t}]\n";
    ok(pooler.send("PUT", "", own + "pool: {trials: [acme.shared/t, rival.far/t]}"));

    ok(manager.with("If-Match", manager.etag()).send("PUT", "", "name: North\n" + own));
    ok(manager.change("description", "name: South\n" + own));
    ok(manager.send("DELETE", "/layers/ec", ""));

    for (String harmful : List.of("layers: [{id: y}]", own + "pool: {trials: [acme.shared/t]}")) {
      assertThat(refused(403, manager.send("PUT", "", harmful)).detail()).doesNotContain("rival");
    }
    assertThat(pooler.get("description").body()).contains("South", "rival.far/t");
    assertThat(manager.get("description").body()).doesNotContain("rival");
  }

  @Test
  void aClientPastItsLimitsIsToldToWaitAndHoldsUpNoOther() {
    addToken("viewer acme eager", "--requests-per-second", 1);
    assertThat(
            Stream.generate(() -> as("viewer acme eager", "GET", "/api/v1/results", ""))
                .limit(200)
                .filter(answer -> answer.statusCode() == 429)
                .findFirst())
        .hasValueSatisfying(
            answer -> assertThat(answer.headers().firstValue("Retry-After")).contains("1"));
    addToken("machine acme bulky", "--megabytes-per-hour", 1);
    String path = "/api/v1/fields/acme.bulk/layers/yield/readings";
    assertThat(as("machine acme bulky", "POST", path, READING + "\n".repeat(2 << 20)).statusCode())
        .isEqualTo(200);
    await()
        .untilAsserted(
            () ->
                assertThat(as("machine acme bulky", "POST", path, READING).body())
                    .contains("429", "1 MB an hour"));
    assertThat(as("machine acme", "POST", path, READING).statusCode()).isEqualTo(200);
  }

  @Test
  void aViewerLogsInOnThePageAndSeesNoWayToChange() {
    try (Chromium chromium = new Chromium();
        Page page = chromium.newPage()) {
      page.navigate(url + "/#/fields/acme.north/maps");
      page.getByLabel("Token").fill(TOKENS.get("viewer acme"));
      page.keyboard().press("Enter");
      page.locator(".map canvas").first().waitFor();
      assertThat(page.locator("main").textContent()).doesNotContain("Add files");
      assertThat(page.evaluate("document.cookie")).isEqualTo("");
      page.getByText("Log out viewer-acme").click();
      page.getByLabel("Token").waitFor();
    }
  }

  @Test
  void kafkaRefusesTheWrongPassword() throws IOException {
    ProcessBuilder list = windrow("dead-letters", "list", "--kafka", broker.address());
    assertThat(Release.output(list)).isEmpty();
    list.environment().putAll(GuardedBroker.login(folder, "wrong"));
    assertThat(Release.output(list)).contains("Authentication failed");
  }

  @Test
  void anyAddressButLoopbackNeedsTokens() throws IOException {
    assertThat(
            Release.output(
                windrow(
                    "up",
                    "--host",
                    "0.0.0.0",
                    "--port",
                    Ports.reserve(),
                    "--data-dir",
                    "unguarded",
                    "--kafka",
                    broker.address())))
        .contains("listening on 0.0.0.0 needs a login")
        .doesNotContain("Windrow is at");
  }

  @Test
  void withoutALoginNoForeignPageGetsIn() throws IOException {
    String open = SharedStack.stack().url();
    String readings = open + "/api/v1/fields/foreign/layers/yield/readings";
    assertThat(Http.status("POST", readings, READING, "Origin", "https://foreign.example"))
        .isEqualTo(403);
    assertThat(Http.status("POST", readings, READING, "Origin", "null")).isEqualTo(403);
    assertThat(
            Http.status(
                "GET",
                open + "/api/v1/results",
                "",
                "Sec-Fetch-Site",
                "same-site",
                "Sec-Fetch-Dest",
                "image"))
        .isEqualTo(403);
    assertThat(
            Http.status(
                "GET",
                open + "/",
                "",
                "Sec-Fetch-Site",
                "cross-site",
                "Sec-Fetch-Dest",
                "document"))
        .isEqualTo(200);
    try (Socket socket = new Socket(InetAddress.getLoopbackAddress(), URI.create(open).getPort())) {
      socket
          .getOutputStream()
          .write("GET /api/v1/results HTTP/1.0\r\nHost: foreign.example\r\n\r\n".getBytes(UTF_8));
      assertThat(new String(socket.getInputStream().readAllBytes(), UTF_8))
          .contains(" 403 ", "only as localhost");
    }
    assertThat(SharedStack.client().status("foreign")).isEmpty();
  }

  @Test
  @Order(Integer.MAX_VALUE)
  void whileKafkaIsAwayIngestSaysToComeBackAndResultsAreStillServed() {
    broker.close();
    broker = null;
    await()
        .atMost(Duration.ofMinutes(1))
        .until(
            () ->
                Http.send("GET", url + "/q/metrics", "")
                    .body()
                    .contains("windrow_kafka_up{service=\"ingest\"} 0"));
    HttpResponse<String> answer =
        as("machine acme", "POST", "/api/v1/fields/acme.south/layers/yield/readings", READING);
    assertThat(answer.statusCode()).isEqualTo(503);
    assertThat(answer.headers().firstValue("Retry-After")).isPresent();
    assertThat(
            as("viewer acme", "GET", "/api/v1/results/acme.north/layers/yield/surface.csv", "")
                .statusCode())
        .isEqualTo(200);
  }
}
