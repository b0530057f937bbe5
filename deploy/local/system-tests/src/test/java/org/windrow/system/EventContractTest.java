package org.windrow.system;

import static org.assertj.core.api.Assertions.assertThat;

import com.fasterxml.jackson.databind.JsonNode;
import java.io.IOException;
import java.nio.file.Files;
import java.util.Arrays;
import java.util.Map;
import org.junit.jupiter.api.Test;
import org.windrow.model.event.LiveBatch;
import org.windrow.model.event.Service;
import org.windrow.model.event.Topic;
import org.windrow.model.json.Json;

class EventContractTest {
  @Test
  void theSchemasAreThoseOfTheRecords() throws IOException {
    for (Map.Entry<String, Class<?>> record : Schemas.RECORDS.entrySet()) {
      JsonNode generated = Schemas.generate(record.getValue());
      if (Boolean.getBoolean("windrow.writeSchemas")) {
        Files.writeString(
            Schemas.FOLDER.resolve(record.getKey() + ".json"), Json.pretty(generated));
      }
      assertThat(Schemas.read(record.getKey()))
          .as("%s; rewrite it with -Dwindrow.writeSchemas=true", record.getKey())
          .isEqualTo(generated);
    }
  }

  @Test
  void asyncApiListsEveryTopicWithItsReaders() throws IOException {
    JsonNode api = Schemas.asyncApi();
    assertThat(api.get("channels").valueStream().map(channel -> channel.get("address").asText()))
        .containsExactlyInAnyOrderElementsOf(
            Arrays.stream(Topic.values()).map(Topic::kafkaName).toList());
    for (JsonNode channel : api.get("channels")) {
      Topic topic = Topic.named(channel.get("address").asText());
      assertThat(channel.get("x-read-by").valueStream().map(JsonNode::asText).toList())
          .as(topic.kafkaName())
          .isEqualTo(
              Arrays.stream(Service.values())
                  .filter(service -> service.reads().contains(topic))
                  .map(Service::label)
                  .toList());
    }
    assertThat(api.findValuesAsText("$ref"))
        .isNotEmpty()
        .allMatch(
            ref ->
                ref.startsWith("#")
                    ? !api.at(ref.substring(1)).isMissingNode()
                    : Files.exists(Root.PATH.resolve("docs").resolve(ref)));
  }

  @Test
  void theDocumentedReadingsAreAccepted() {
    assertThat(Schemas.read("readings").get("examples"))
        .hasSize(3)
        .allSatisfy(
            example -> {
              Schemas.check("readings", example);
              assertThat(LiveBatch.parse(Json.write(example)).readings()).isNotEmpty();
            });
  }
}
