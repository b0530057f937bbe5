package org.windrow.model.field;

import com.fasterxml.jackson.core.JsonParser;
import com.fasterxml.jackson.databind.DeserializationContext;
import com.fasterxml.jackson.databind.DeserializationFeature;
import com.fasterxml.jackson.databind.JsonDeserializer;
import com.fasterxml.jackson.databind.JsonMappingException;
import com.fasterxml.jackson.databind.exc.UnrecognizedPropertyException;
import com.fasterxml.jackson.databind.node.ObjectNode;
import java.io.IOException;
import java.lang.reflect.RecordComponent;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;
import org.windrow.quantity.Quantity;

/** Deals a trial's keys to its groups and methods. Jackson's unwrapping cannot refuse a key. */
final class TrialReader extends JsonDeserializer<TrialDescription> {
  /** The keys that are in no group. */
  private record Own(
      String id,
      @Nullable String layer,
      @Nullable Prices prices,
      @Nullable PrescriptionSettings prescription,
      @Nullable ResponseSettings response,
      @Nullable Quantity usualRate,
      @Nullable List<InputDescription> inputs) {}

  @Override
  public TrialDescription deserialize(JsonParser in, DeserializationContext context)
      throws IOException {
    ObjectNode keys = context.readValue(in, ObjectNode.class);
    List<Object> known = new ArrayList<>();
    Map<String, MethodSettings> methods = new HashMap<>();
    for (TrialAnalysis check : TrialAnalysis.CROSS_CHECKS) {
      known.add(check.key());
      try {
        methods.put(
            check.key(),
            context.readTreeAsValue(
                keys.hasNonNull(check.key()) ? keys.get(check.key()) : null,
                check.method().defaults().getClass()));
      } catch (JsonMappingException e) {
        throw JsonMappingException.wrapWithPath(e, TrialDescription.class, check.key());
      }
    }
    Own own = group(Own.class, keys, known, context);
    TrialDescription trial =
        new TrialDescription(
            own.id,
            own.layer,
            group(TrialDescription.Treatments.class, keys, known, context),
            group(TrialDescription.Ground.class, keys, known, context),
            group(TrialDescription.Edges.class, keys, known, context),
            own.prices,
            own.prescription,
            methods,
            own.response,
            own.usualRate,
            own.inputs);
    for (String key : (Iterable<String>) keys::fieldNames) {
      if (!known.contains(key)
          && context.isEnabled(DeserializationFeature.FAIL_ON_UNKNOWN_PROPERTIES)) {
        throw UnrecognizedPropertyException.from(in, TrialDescription.class, key, known);
      }
    }
    return trial;
  }

  private static <T extends Record> T group(
      Class<T> type, ObjectNode keys, List<Object> known, DeserializationContext context)
      throws IOException {
    List<String> own =
        Arrays.stream(type.getRecordComponents()).map(RecordComponent::getName).toList();
    known.addAll(own);
    return context.readTreeAsValue(keys.deepCopy().retain(own), type);
  }
}
