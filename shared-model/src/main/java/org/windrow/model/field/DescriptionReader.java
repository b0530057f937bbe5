package org.windrow.model.field;

import static java.util.Objects.requireNonNullElse;

import com.fasterxml.jackson.core.JsonParser;
import com.fasterxml.jackson.core.JsonProcessingException;
import com.fasterxml.jackson.core.StreamReadFeature;
import com.fasterxml.jackson.databind.DeserializationFeature;
import com.fasterxml.jackson.databind.JsonMappingException;
import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.ObjectReader;
import com.fasterxml.jackson.databind.exc.InvalidFormatException;
import com.fasterxml.jackson.databind.exc.MismatchedInputException;
import com.fasterxml.jackson.databind.exc.UnrecognizedPropertyException;
import com.fasterxml.jackson.databind.node.MissingNode;
import com.fasterxml.jackson.databind.node.ObjectNode;
import com.fasterxml.jackson.dataformat.yaml.YAMLMapper;
import java.io.IOException;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.stream.Collectors;
import org.jspecify.annotations.Nullable;
import org.windrow.model.data.ColumnRole;
import org.windrow.model.input.InputException;
import org.windrow.model.input.Limits;
import org.windrow.model.input.Spelling;
import org.windrow.model.input.UserText;
import org.windrow.model.json.Json;
import org.windrow.quantity.Unit;

/** Reads a field description from a user, in JSON or YAML, and refuses anything unclear. */
public final class DescriptionReader {
  private static final ObjectReader JSON =
      Json.MAPPER.reader().with(StreamReadFeature.STRICT_DUPLICATE_DETECTION);

  private static final ObjectReader STRICT =
      Json.MAPPER
          .readerFor(FieldDescription.class)
          .withFeatures(
              DeserializationFeature.FAIL_ON_UNKNOWN_PROPERTIES,
              DeserializationFeature.FAIL_ON_NUMBERS_FOR_ENUMS)
          .without(DeserializationFeature.ACCEPT_FLOAT_AS_INT);

  /** Loaded only when it is needed. */
  private static final class Yaml {
    static final ObjectReader READER =
        new YAMLMapper().reader().with(StreamReadFeature.STRICT_DUPLICATE_DETECTION);
  }

  private DescriptionReader() {}

  /** Reads a description. It may leave out its id where the route gives one. */
  public static FieldDescription read(byte[] content, @Nullable String routeId) {
    if (!(tree(content) instanceof ObjectNode tree)) {
      throw InputException.of("description.not-an-object");
    }
    if (routeId != null && !tree.hasNonNull("id")) {
      tree.put("id", routeId);
    }
    FieldDescription field = bind(tree);
    DescriptionChecks.check(field);
    DescriptionChecks.ask(field);
    if (routeId != null && !routeId.equals(field.id())) {
      throw InputException.of("description.other-id", "id", field.id(), "route", routeId)
          .about("id");
    }
    return field;
  }

  /** The JSON or YAML as it was typed, unchecked. */
  public static JsonNode tree(byte[] content) {
    if (content.length > Limits.DESCRIPTION_BYTES) {
      throw InputException.of("description.too-large", "kilobytes", Limits.DESCRIPTION_BYTES >> 10);
    }
    String text = UserText.of(content);
    boolean json = text.stripLeading().startsWith("{");
    ObjectReader reader = json ? JSON : Yaml.READER;
    try (JsonParser parser = new NamesAsTyped(reader.createParser(text))) {
      JsonNode tree = reader.readTree(parser);
      return tree != null ? tree : MissingNode.getInstance();
    } catch (JsonProcessingException e) {
      throw InputException.of(
          "description.syntax",
          "format",
          json ? "JSON" : "YAML",
          "line",
          e.getLocation() == null ? null : e.getLocation().getLineNr(),
          "reason",
          e.getOriginalMessage().replaceAll("(?s)\\s*(\\(start marker|\\(for |\\n).*", ""));
    } catch (IOException e) {
      throw Json.unreadable(e);
    }
  }

  private static FieldDescription bind(JsonNode tree) {
    try {
      return STRICT.readValue(tree);
    } catch (JsonMappingException e) {
      throw fault(e).about(setting(e, tree));
    } catch (IOException e) {
      throw Json.unreadable(e);
    }
  }

  private static InputException fault(JsonMappingException error) {
    String path = path(error);
    if (error.getCause() instanceof InputException fault) {
      return fault.at(path);
    }
    if (error instanceof UnrecognizedPropertyException key) {
      return unknown(
          path,
          "key",
          key.getPropertyName(),
          key.getKnownPropertyIds().stream().map(Object::toString).sorted().toList());
    }
    if (!(error instanceof MismatchedInputException mismatch)) {
      return InputException.of("description.overflow", "setting", path);
    }
    Class<?> type = requireNonNullElse(mismatch.getTargetType(), Object.class);
    if (error instanceof InvalidFormatException value && type.isEnum()) {
      return unknown(
          path,
          type == ColumnRole.class || type == CleaningFilter.class ? "key" : "value",
          String.valueOf(value.getValue()),
          Arrays.stream(type.getEnumConstants())
              .map(constant -> Json.MAPPER.convertValue(constant, String.class))
              .toList());
    }
    return InputException.of(
        "description.wrong-type",
        "setting",
        path,
        "type",
        type.isEnum() || type == Unit.class ? "String" : type.getSimpleName());
  }

  private static InputException unknown(String path, String what, String name, List<String> known) {
    return InputException.of(
        "description.unknown",
        "setting",
        path,
        "what",
        what,
        "name",
        name,
        "suggestion",
        Spelling.suggestion(name, known));
  }

  /** An entry of a list goes by its id, and a list of plain values is one setting. */
  private static String[] setting(JsonMappingException error, JsonNode tree) {
    List<String> steps = new ArrayList<>();
    JsonNode node = tree;
    for (JsonMappingException.Reference step : error.getPath()) {
      String key = step.getFieldName();
      node = key != null ? node.path(key) : node.isArray() ? node.path(step.getIndex()) : node;
      if (key == null && !node.has("id")) {
        break;
      }
      steps.add(key != null ? key : node.get("id").asText());
    }
    return steps.toArray(String[]::new);
  }

  private static String path(JsonMappingException error) {
    return error.getPath().stream()
        .map(
            step ->
                step.getFieldName() == null
                    ? "[" + step.getIndex() + "]"
                    : "." + step.getFieldName())
        .collect(Collectors.joining())
        .replaceFirst("^\\.", "");
  }
}
