package org.windrow.model.field;

import com.fasterxml.jackson.core.JsonParser;
import com.fasterxml.jackson.databind.DeserializationContext;
import com.fasterxml.jackson.databind.DeserializationFeature;
import com.fasterxml.jackson.databind.JsonDeserializer;
import com.fasterxml.jackson.databind.JsonMappingException;
import com.fasterxml.jackson.databind.exc.UnrecognizedPropertyException;
import java.io.IOException;
import java.lang.reflect.RecordComponent;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * Reads a trial's key as the settings of the method that it names. Any other key is unknown, as
 * usual.
 */
final class MethodSettingsReader extends JsonDeserializer<MethodSettings> {
  @Override
  public @Nullable MethodSettings deserialize(JsonParser in, DeserializationContext context)
      throws IOException {
    String key = in.currentName();
    for (TrialAnalysis analysis : TrialAnalysis.CROSS_CHECKS) {
      if (analysis.key().equals(key)) {
        return context.readValue(in, analysis.method().defaults().getClass());
      }
    }
    refuseIfUnknown(key, context);
    in.skipChildren();
    return null;
  }

  @Override
  public @Nullable MethodSettings getNullValue(DeserializationContext context)
      throws JsonMappingException {
    String key = context.getParser().getParsingContext().getCurrentName();
    refuseIfUnknown(key, context);
    return null;
  }

  private static void refuseIfUnknown(String key, DeserializationContext context)
      throws UnrecognizedPropertyException {
    if (context.isEnabled(DeserializationFeature.FAIL_ON_UNKNOWN_PROPERTIES)
        && !knownKeys().contains(key)) {
      throw new UnrecognizedPropertyException(
          context.getParser(),
          "unknown key",
          context.getParser().currentLocation(),
          TrialDescription.class,
          key,
          knownKeys());
    }
  }

  private static List<Object> knownKeys() {
    return Stream.<Object>concat(
            Arrays.stream(TrialDescription.class.getRecordComponents())
                .filter(component -> component.getType() != Map.class)
                .map(RecordComponent::getName),
            TrialAnalysis.CROSS_CHECKS.stream().map(TrialAnalysis::key))
        .distinct()
        .toList();
  }
}
