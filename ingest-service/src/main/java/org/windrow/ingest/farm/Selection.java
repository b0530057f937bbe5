package org.windrow.ingest.farm;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.node.ObjectNode;
import java.util.List;
import org.windrow.ingest.reading.LayerReader;
import org.windrow.model.data.Document;
import org.windrow.model.data.Names;
import org.windrow.model.field.DescriptionReader;
import org.windrow.model.field.LayerKind;
import org.windrow.model.job.JobGraph;
import org.windrow.model.job.Task;
import org.windrow.model.json.Json;

/**
 * One thing in a file, such as a task, a season or a nutrient, as a layer would choose it.
 *
 * @param settings those of that layer, without its id and file
 * @param labels the columns that are read with it
 */
record Selection(GivenFile file, ObjectNode settings, List<String> labels) {
  /** A name that no column has, since a layer prefers the column that is called as it is. */
  private static final String LAYER = "imported-layer";

  /** Refuses settings that a description would. */
  static Task.ReadLayer task(ObjectNode settings) {
    ObjectNode description = Json.MAPPER.createObjectNode().put("id", "field");
    description.putArray("layers").add(settings.deepCopy().put("id", LAYER).put("file", "file"));
    JobGraph graph = new JobGraph(DescriptionReader.read(Json.write(description), null));
    return (Task.ReadLayer) graph.job(Names.readings(LAYER)).orElseThrow().task();
  }

  Task.ReadLayer task() {
    ObjectNode task = Json.MAPPER.valueToTree(task(settings));
    task.set("attributes", Json.MAPPER.valueToTree(labels));
    return Json.convert(task, Task.ReadLayer.class);
  }

  Document read() {
    return LayerReader.read(file.upload(), task());
  }

  /** With one more key of {@code where} or of {@code columns}. */
  Selection with(String group, String key, String value) {
    ObjectNode more = settings.deepCopy();
    more.withObjectProperty(group).put(key, value);
    return new Selection(file, more, labels);
  }

  Selection as(LayerKind kind, List<String> columns) {
    return new Selection(file, settings.deepCopy().put("kind", kind.label()), columns);
  }

  /** The values that {@code where} chooses. */
  List<String> chosen() {
    return settings
        .path("where")
        .valueStream()
        .filter(JsonNode::isValueNode)
        .map(JsonNode::asText)
        .toList();
  }
}
