package org.windrow.system;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.node.ObjectNode;
import com.fasterxml.jackson.dataformat.yaml.YAMLMapper;
import com.github.victools.jsonschema.generator.CustomDefinition;
import com.github.victools.jsonschema.generator.FieldScope;
import com.github.victools.jsonschema.generator.Option;
import com.github.victools.jsonschema.generator.OptionPreset;
import com.github.victools.jsonschema.generator.SchemaGenerator;
import com.github.victools.jsonschema.generator.SchemaGeneratorConfigBuilder;
import com.github.victools.jsonschema.generator.SchemaVersion;
import com.networknt.schema.JsonSchema;
import com.networknt.schema.JsonSchemaFactory;
import com.networknt.schema.SpecVersion;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.atomic.AtomicBoolean;
import org.jspecify.annotations.Nullable;
import org.windrow.fact.Fact;
import org.windrow.model.event.Chunk;
import org.windrow.model.event.DeadLetter;
import org.windrow.model.event.Manifest;
import org.windrow.model.event.Status;
import org.windrow.model.field.FieldDescription;
import org.windrow.model.field.TrialAnalysis;
import org.windrow.model.json.Json;
import org.windrow.model.result.AutocorrelationSummary;
import org.windrow.model.result.ChangeReceipt;
import org.windrow.model.result.CleaningSummary;
import org.windrow.model.result.CorrelationsSummary;
import org.windrow.model.result.DecisionSummary;
import org.windrow.model.result.EffectsSummary;
import org.windrow.model.result.EstimatesSummary;
import org.windrow.model.result.FieldList;
import org.windrow.model.result.FieldStatus;
import org.windrow.model.result.GibbsSummary;
import org.windrow.model.result.Inspection;
import org.windrow.model.result.JointEffectsSummary;
import org.windrow.model.result.LayoutSummary;
import org.windrow.model.result.Merge;
import org.windrow.model.result.MonteCarloSummary;
import org.windrow.model.result.PlanSummary;
import org.windrow.model.result.PlotsSummary;
import org.windrow.model.result.PoolSummary;
import org.windrow.model.result.PrescriptionSummary;
import org.windrow.model.result.ReadingsSummary;
import org.windrow.model.result.ResponseSummary;
import org.windrow.model.result.SamplingSummary;
import org.windrow.model.result.SeasonTrend;
import org.windrow.model.result.ShapesSummary;
import org.windrow.model.result.StabilitySummary;
import org.windrow.model.result.StripsSummary;
import org.windrow.model.result.SurfaceSummary;
import org.windrow.model.result.TraitSummary;
import org.windrow.model.result.UploadedFile;
import org.windrow.model.result.VerdictSummary;
import org.windrow.model.result.ZoneValidation;
import org.windrow.model.result.ZonesSummary;
import org.windrow.quantity.Quantity;
import org.windrow.quantity.Unit;

/** The JSON Schemas in docs/schemas: how they follow from the records, and checks against them. */
final class Schemas {
  static final Path FOLDER = Root.PATH.resolve("docs/schemas");

  /** Events by their CloudEvents type, and summaries by the last step of their result's name. */
  static final Map<String, Class<?>> RECORDS =
      withCrossChecks(
          Map.ofEntries(
              Map.entry("field", FieldDescription.class),
              Map.entry("status", Status.class),
              Map.entry("manifest", Manifest.class),
              Map.entry("change-receipt", ChangeReceipt.class),
              Map.entry("chunk", Chunk.class),
              Map.entry("dead-letter", DeadLetter.class),
              Map.entry("merge", Merge.class),
              Map.entry("summary-file", UploadedFile.class),
              Map.entry("summary-shapes", ShapesSummary.class),
              Map.entry("summary-readings", ReadingsSummary.class),
              Map.entry("summary-cleaning", CleaningSummary.class),
              Map.entry("summary-surface", SurfaceSummary.class),
              Map.entry("summary-zones", ZonesSummary.class),
              Map.entry("summary-validation", ZoneValidation.class),
              Map.entry("summary-autocorrelation", AutocorrelationSummary.class),
              Map.entry("summary-correlations", CorrelationsSummary.class),
              Map.entry("summary-sampling", SamplingSummary.class),
              Map.entry("summary-stability", StabilitySummary.class),
              Map.entry("summary-trend", SeasonTrend.class),
              Map.entry("summary-layout", LayoutSummary.class),
              Map.entry("summary-gibbs", GibbsSummary.class),
              Map.entry("summary-monte-carlo", MonteCarloSummary.class),
              Map.entry("summary-decision", DecisionSummary.class),
              Map.entry("summary-prescription", PrescriptionSummary.class),
              Map.entry("field-status", FieldStatus.class),
              Map.entry("field-list", FieldList.class),
              Map.entry("inspection", Inspection.class),
              Map.entry("summary-effects", EffectsSummary.class),
              Map.entry("summary-moisture", TraitSummary.class),
              Map.entry("summary-quality", TraitSummary.class),
              Map.entry("summary-response", ResponseSummary.class),
              Map.entry("summary-verdict", VerdictSummary.class),
              Map.entry("summary-joint-effects", JointEffectsSummary.class),
              Map.entry("summary-estimates", EstimatesSummary.class),
              Map.entry("summary-plots", PlotsSummary.class),
              Map.entry("summary-plan", PlanSummary.class),
              Map.entry("summary-strips", StripsSummary.class),
              Map.entry("summary-pool", PoolSummary.class)));

  private static final JsonNode FACT =
      Json.read(
          """
          {"type": "object", "required": ["kind", "values"],
           "properties": {"kind": {"type": "string"}, "values": {"type": "object", "additionalProperties": true}}}\
          """
              .getBytes(UTF_8),
          JsonNode.class);

  private static final Map<String, JsonSchema> LOADED = new ConcurrentHashMap<>();

  private Schemas() {}

  private static Map<String, Class<?>> withCrossChecks(Map<String, Class<?>> others) {
    Map<String, Class<?>> all = new TreeMap<>(others);
    TrialAnalysis.CROSS_CHECKS.forEach(
        check -> all.put("summary-" + check.label(), summaryOf(check)));
    return all;
  }

  /** The record of a cross-check's result is named as that of its settings is. */
  private static Class<?> summaryOf(TrialAnalysis check) {
    String name = check.method().defaults().getClass().getSimpleName();
    try {
      return Class.forName("org.windrow.model.result." + name.replace("Settings", "Summary"));
    } catch (ClassNotFoundException e) {
      throw new AssertionError(e);
    }
  }

  static JsonNode generate(Class<?> record) {
    JsonNode schema = ofComponents(record);
    if (record == FieldDescription.class) {
      ObjectNode keys = schema.withObject("/properties/trials/items/properties");
      for (String group : List.of("treatments", "ground", "edges")) {
        keys.setAll((ObjectNode) keys.remove(group).get("properties"));
      }
      schema
          .withObject("/properties/trials/items")
          .putArray("required")
          .add("covariates")
          .add("id");
      TrialAnalysis.CROSS_CHECKS.forEach(
          check ->
              keys.putIfAbsent(
                  check.key(),
                  ofComponents(check.method().defaults().getClass()).without("$schema")));
    }
    return schema;
  }

  private static ObjectNode ofComponents(Class<?> record) {
    boolean typed = record.getPackage() == FieldDescription.class.getPackage();
    boolean worded = record != Status.class && record != FieldStatus.class;
    AtomicBoolean holdsFacts = new AtomicBoolean();
    SchemaGeneratorConfigBuilder builder =
        new SchemaGeneratorConfigBuilder(SchemaVersion.DRAFT_7, OptionPreset.PLAIN_JSON)
            .with(Option.MAP_VALUES_AS_ADDITIONAL_PROPERTIES, Option.INLINE_ALL_SCHEMAS);
    builder
        .forFields()
        .withRequiredCheck(Schemas::isRequired)
        .withIgnoreCheck(field -> field.getName().equals("methods"));
    builder
        .forTypesInGeneral()
        .withCustomDefinitionProvider(
            (type, context) -> {
              Class<?> erased = type.getErasedType();
              holdsFacts.compareAndSet(false, erased == Fact.class && worded);
              Object schema =
                  erased == Fact.class
                      ? (worded ? Map.of("type", "string") : FACT)
                      : erased == Unit.class
                          ? Map.of("type", "string")
                          : erased == Quantity.class
                              ? Map.of("type", typed ? List.of("number", "string") : "number")
                              : erased.isEnum()
                                  ? Map.of("enum", erased.getEnumConstants())
                                  : erased == double[].class
                                      ? new TreeMap<>(
                                          Map.of(
                                              "type",
                                              "array",
                                              "items",
                                              Map.of("type", List.of("number", "null"))))
                                      : erased == JsonNode.class ? Map.of("type", "object") : null;
              return schema == null ? null : new CustomDefinition(Json.MAPPER.valueToTree(schema));
            });
    ObjectNode schema = new SchemaGenerator(builder.build()).generateSchema(record);
    if (holdsFacts.get()) {
      schema
          .withObject("/properties/facts")
          .put("description", "The fact behind each sentence, by the JSON pointer of that sentence")
          .put("type", "object")
          .set("additionalProperties", FACT);
    }
    return schema;
  }

  private static boolean isRequired(FieldScope field) {
    return !field.getRawMember().getAnnotatedType().isAnnotationPresent(Nullable.class);
  }

  static void check(String name, JsonNode value) {
    JsonSchema schema =
        LOADED.computeIfAbsent(
            name,
            key -> JsonSchemaFactory.getInstance(SpecVersion.VersionFlag.V7).getSchema(read(key)));
    assertThat(schema.validate(value)).as(name).isEmpty();
  }

  static JsonNode read(String name) {
    try {
      return Json.MAPPER.readTree(FOLDER.resolve(name + ".json").toFile());
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
  }

  static JsonNode asyncApi() throws IOException {
    return new YAMLMapper().readTree(Root.PATH.resolve("docs/asyncapi.yaml").toFile());
  }
}
