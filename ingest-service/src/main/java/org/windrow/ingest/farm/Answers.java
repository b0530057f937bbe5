package org.windrow.ingest.farm;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.node.ObjectNode;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.windrow.model.field.DescriptionReader;
import org.windrow.model.input.InputException;
import org.windrow.model.json.Json;

/** What the user says of some files: a layer's settings, or that they are a boundary or no use. */
final class Answers {
  static final Answers NONE = new Answers(List.of());
  private static final String FILES = "files";
  private static final String SKIP = "skip";
  private static final String BOUNDARY = "boundary";

  private record Answer(Pattern files, ObjectNode settings) {}

  private final List<Answer> answers;

  private Answers(List<Answer> answers) {
    this.answers = answers;
  }

  static Answers read(Path file) throws IOException {
    try {
      JsonNode list = DescriptionReader.tree(Files.readAllBytes(file));
      if (!list.isArray() && !list.isMissingNode() && !list.isNull()) {
        throw InputException.of("farm.answers-form");
      }
      List<Answer> answers = new ArrayList<>();
      list.forEach(entry -> answers.add(answer(entry)));
      return new Answers(answers);
    } catch (InputException e) {
      throw e.at(file.toString());
    }
  }

  private static Answer answer(JsonNode entry) {
    JsonNode files = entry.path(FILES);
    if (!(entry instanceof ObjectNode object) || (!files.isTextual() && files.isEmpty())) {
      throw InputException.of("farm.answers-form");
    }
    ObjectNode settings = object.deepCopy().without(FILES);
    ObjectNode ofLayer = settings.deepCopy().without(SKIP);
    if (ofLayer.has("id") || ofLayer.has("file")) {
      throw InputException.of("farm.answers-form");
    }
    Selection.task(isBoundary(ofLayer) ? ofLayer.without("kind") : ofLayer);
    String names =
        (files.isArray() ? files.valueStream() : Stream.of(files))
            .map(name -> Pattern.quote(name.asText()).replace("*", "\\E.*\\Q"))
            .collect(Collectors.joining("|"));
    return new Answer(Pattern.compile("(?s)(.*/)?(" + names + ")"), settings);
  }

  /** Where two answers set one thing, the later counts. */
  ObjectNode of(GivenFile file) {
    ObjectNode settings = Json.MAPPER.createObjectNode();
    for (Answer answer : answers) {
      if (answer.files().matcher(file.name()).matches()) {
        answer
            .settings()
            .forEachEntry(
                (key, value) -> {
                  if (value instanceof ObjectNode more
                      && settings.get(key) instanceof ObjectNode had) {
                    had.setAll(more.deepCopy());
                  } else {
                    settings.set(key, value.deepCopy());
                  }
                });
      }
    }
    return settings;
  }

  /** Takes that key out, since it is no layer's. */
  static boolean takeSkip(ObjectNode settings) {
    JsonNode skip = settings.remove(SKIP);
    return skip != null && skip.asBoolean();
  }

  static boolean isBoundary(ObjectNode settings) {
    return settings.path("kind").asText().equals(BOUNDARY);
  }
}
