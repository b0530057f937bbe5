package org.windrow.model.field;

import static java.util.Objects.requireNonNullElse;
import static org.windrow.model.input.InputException.quote;

import com.fasterxml.jackson.core.JsonProcessingException;
import com.fasterxml.jackson.core.StreamReadFeature;
import com.fasterxml.jackson.databind.DeserializationFeature;
import com.fasterxml.jackson.databind.JsonMappingException;
import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.ObjectReader;
import com.fasterxml.jackson.databind.exc.InvalidFormatException;
import com.fasterxml.jackson.databind.exc.MismatchedInputException;
import com.fasterxml.jackson.databind.exc.UnrecognizedPropertyException;
import com.fasterxml.jackson.databind.node.ObjectNode;
import com.fasterxml.jackson.dataformat.yaml.YAMLMapper;
import java.io.IOException;
import java.util.Arrays;
import java.util.List;
import java.util.stream.Collectors;
import org.jspecify.annotations.Nullable;
import org.windrow.model.data.ColumnRole;
import org.windrow.model.input.Encodings;
import org.windrow.model.input.InputException;
import org.windrow.model.input.Limits;
import org.windrow.model.input.Spelling;
import org.windrow.model.json.Json;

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
    if (content.length > Limits.DESCRIPTION_BYTES) {
      throw new InputException(
          "the description is larger than the limit of "
              + (Limits.DESCRIPTION_BYTES >> 10)
              + " KB");
    }
    if (!(parse(Encodings.decode(content, null).text()) instanceof ObjectNode tree)) {
      throw new InputException(
          "the description must be a JSON or YAML object with 'id' and 'layers'");
    }
    if (routeId != null && !tree.hasNonNull("id")) {
      tree.put("id", routeId);
    }
    FieldDescription field = bind(tree);
    DescriptionChecks.check(field);
    if (routeId != null && !routeId.equals(field.id())) {
      throw new InputException(
          "the description's id "
              + quote(field.id())
              + " differs from the route's "
              + quote(routeId)
              + "; make them equal");
    }
    return field;
  }

  private static JsonNode parse(String text) {
    boolean json = text.stripLeading().startsWith("{");
    try {
      return (json ? JSON : Yaml.READER).readTree(text);
    } catch (JsonProcessingException e) {
      String line = e.getLocation() == null ? "" : " at line " + e.getLocation().getLineNr();
      throw new InputException(
          "the description is not valid "
              + (json ? "JSON" : "YAML")
              + line
              + ": "
              + e.getOriginalMessage().replaceAll("(?s)\\s*(\\(start marker|\\(for |\\n).*", ""),
          e);
    }
  }

  private static FieldDescription bind(JsonNode tree) {
    try {
      return STRICT.readValue(tree);
    } catch (UnrecognizedPropertyException e) {
      throw unknown(
          path(e),
          "key",
          e.getPropertyName(),
          e.getKnownPropertyIds().stream().map(Object::toString).sorted().toList());
    } catch (InvalidFormatException e) {
      if (!e.getTargetType().isEnum()) {
        throw mismatch(e);
      }
      List<String> choices =
          Arrays.stream(e.getTargetType().getEnumConstants())
              .map(constant -> Json.MAPPER.convertValue(constant, String.class))
              .toList();
      throw unknown(
          path(e),
          (e.getTargetType() == ColumnRole.class || e.getTargetType() == CleaningFilter.class)
              ? "key"
              : "value",
          String.valueOf(e.getValue()),
          choices);
    } catch (MismatchedInputException e) {
      throw mismatch(e);
    } catch (JsonMappingException e) {
      if (e.getCause() instanceof InputException fault) {
        throw fault.at(path(e));
      }
      throw new InputException(path(e) + " is out of range", e);
    } catch (IOException e) {
      throw Json.unreadable(e);
    }
  }

  private static InputException unknown(String path, String what, String name, List<String> known) {
    return new InputException(
        path + ": unknown " + what + " " + quote(name) + "; " + Spelling.suggest(name, known));
  }

  private static InputException mismatch(MismatchedInputException error) {
    Class<?> type = requireNonNullElse(error.getTargetType(), Object.class);
    String expected =
        type == Double.class
            ? "a number"
            : type == Integer.class
                ? "a whole number"
                : type == Boolean.class
                    ? "true or false"
                    : type == String.class || type.isEnum()
                        ? "a single word or text"
                        : "an object with keys";
    return new InputException(path(error) + " must be " + expected, error);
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
