package org.windrow.model.field;

import static java.util.Objects.requireNonNullElse;
import static org.windrow.model.field.SettingRules.between;
import static org.windrow.model.field.SettingRules.each;
import static org.windrow.model.field.SettingRules.ids;
import static org.windrow.model.field.SettingRules.layerList;
import static org.windrow.model.field.SettingRules.length;
import static org.windrow.model.field.SettingRules.oneOf;
import static org.windrow.model.field.SettingRules.rate;
import static org.windrow.model.field.SettingRules.rateUnit;
import static org.windrow.model.field.SettingRules.require;

import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.function.BiConsumer;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import org.windrow.fact.Fact;
import org.windrow.model.input.InputException;
import org.windrow.model.input.Limits;
import org.windrow.quantity.Quantity;
import org.windrow.quantity.Unit;

/** The rules for a trial and its analyses. */
final class TrialChecks {
  private static final int MOST_COVARIATES = 8;

  private TrialChecks() {}

  static void trial(FieldDescription field, TrialDescription trial) {
    List<InputDescription> given = trial.inputs();
    if (given != null) {
      require(!given.isEmpty(), "inputs", "description.one-or-two-inputs");
      ids("inputs", given, InputDescription::id, Limits.INPUTS);
      require(
          Stream.of(
                  trial.treatments().rate(),
                  trial.treatments().treatment(),
                  trial.treatments().rateLayer())
              .allMatch(Objects::isNull),
          "inputs",
          "description.rate-under-inputs");
    }
    field.planOf(trial).ifPresent(plan -> planned(field, trial, plan));
    Integer drawing = trial.treatments().drawing();
    require(
        drawing == null || (drawing > 0 && field.planOf(trial).isPresent()),
        "drawing",
        "description.drawing-of-a-plan");
    List<InputDescription> inputs = TrialInputs.inputs(field, trial);
    List<TrialDescription> parts = TrialInputs.of(field, trial);
    require(
        trial.treatments().design() == null
            || parts.stream().anyMatch(part -> part.treatments().design() != null),
        "design",
        "description.design-unused");
    require(
        parts.stream().allMatch(part -> part.prices() != null)
            || given == null
            || given.stream().allMatch(input -> input.price() == null),
        "prices.grain",
        "description.price-needs-others");
    each("inputs", requireNonNullElse(given, List.of()), InputDescription::id, TrialChecks::input);
    if (parts.size() == 1) {
      ofOneInput(field, parts.get(0));
      return;
    }
    require(
        Stream.of(
                trial.treatments().rateUnit(),
                trial.usualRate(),
                trial.prescription(),
                trial.treatments().control(),
                trial.ground().zone(),
                trial.prices() == null ? null : trial.prices().input())
            .allMatch(Objects::isNull),
        "inputs",
        "description.keys-under-inputs");
    require(
        !Objects.equals(inputs.get(0).rate(), inputs.get(1).rate())
            || !Objects.equals(inputs.get(0).rateLayer(), inputs.get(1).rateLayer()),
        "inputs",
        "description.same-rate-twice");
    each(
        "inputs",
        inputs,
        InputDescription::id,
        input ->
            require(
                trial.prices() == null || input.price() != null,
                "price",
                "description.needs-price"));
    parts.forEach(part -> ofOneInput(field, part));
  }

  /** What an input has to itself, so that a fault is placed there. */
  private static void input(InputDescription input) {
    rateUnit("rateUnit", input.rateUnit());
    rate("usualRate", input.usualRate(), input.rateUnit());
    PriceChecks.input("price", input.price(), input.rateUnit());
    if (input.prescription() != null) {
      prescription(input.prescription());
    }
  }

  private static void planned(
      FieldDescription field, TrialDescription trial, PlanDescription plan) {
    require(
        trial.treatments().treatment() == null && trial.treatments().rateLayer() == null,
        "design",
        "description.plan-gives-rates");
    List<String> known = plan.inputs().stream().map(PlanDescription.Input::id).toList();
    Stream.concat(
            Stream.of(trial.treatments().rate()),
            TrialInputs.inputs(field, trial).stream().map(InputDescription::rate))
        .filter(Objects::nonNull)
        .forEach(id -> oneOf("rate", id, known, "input"));
  }

  /** A plan's plots carry their rates as bare numbers, which another unit would only relabel. */
  static void unitsOfItsPlan(FieldDescription field, TrialDescription trial) {
    for (InputDescription input : TrialInputs.inputs(field, trial)) {
      Unit given = input.rateUnit();
      Unit planned =
          field
              .planOf(trial)
              .flatMap(plan -> plan.input(requireNonNullElse(input.rate(), input.id())))
              .flatMap(PlanDescription.Input::unit)
              .orElse(null);
      if (input.rateLayer() == null && planned != null && given != null && !given.equals(planned)) {
        throw InputException.of(
                "description.unit-of-the-plan", "given", given.label(), "planned", planned.label())
            .about("rateUnit");
      }
    }
  }

  private static void ofOneInput(FieldDescription field, TrialDescription trial) {
    String layer = field.layerOf(trial);
    layerList(field, "layer", List.of(layer));
    if (trial.treatments().rateLayer() != null) {
      layerList(field, "rateLayer", List.of(trial.treatments().rateLayer()));
      LayerDescription applied = field.layer(trial.treatments().rateLayer()).orElseThrow();
      require(
          applied.kind() == LayerKind.APPLIED && !applied.id().equals(layer),
          "rateLayer",
          "description.rate-layer-kind");
      require(applied.hasPositions(), "rateLayer", "description.rate-layer-positions");
      require(
          trial.treatments().design() == null
              && trial.treatments().rate() == null
              && trial.treatments().treatment() == null,
          "rateLayer",
          "description.rate-layer-alone");
    }
    length("stripWidth", trial.edges().stripWidth(), 0.1, 10_000);
    length("transition", trial.edges().transition(), 0, 1000);
    length("exclusionBuffer", trial.edges().exclusionBuffer(), 0, 1000);
    covariates(field, trial);
    history(field, trial);
    plotColumns(trial);
    rateUnit("rateUnit", trial.treatments().rateUnit());
    rate("usualRate", trial.usualRate(), trial.treatments().rateUnit());
    if (trial.response() != null) {
      List<ResponseSettings.Model> models = trial.response().models();
      require(
          !models.isEmpty() && models.stream().allMatch(Objects::nonNull),
          "response.models",
          "description.needs-a-curve");
    }
    require(
        field.layer(layer).orElseThrow().hasPositions()
            || (Stream.of(
                        trial.treatments().rateLayer(),
                        trial.treatments().design(),
                        trial.edges().exclusions(),
                        trial.prescription())
                    .allMatch(Objects::isNull)
                && trial.namedMethods().isEmpty()
                && trial.ground().covariates().stream()
                    .allMatch(name -> field.layer(name).isEmpty())),
        "layer",
        "description.trial-without-positions");
    if (trial.prices() != null) {
      PriceChecks.ofTrial(field, trial, trial.prices());
    }
    if (trial.prescription() != null) {
      require(trial.prices() != null, "prices.grain", "description.prescription-needs-prices");
      prescription(trial.prescription());
    }
    trial.namedMethods().values().forEach(MethodSettings::check);
  }

  private static void history(FieldDescription field, TrialDescription trial) {
    List<String> history = trial.ground().history();
    if (history == null || history.isEmpty()) {
      return;
    }
    layerList(field, "history", history);
    String own = field.layerOf(trial);
    require(
        field.layer(own).orElseThrow().hasPositions(),
        "history",
        "description.trial-without-positions");
    for (String id : history) {
      LayerDescription past = field.layer(id).orElseThrow();
      require(
          past.kind() == LayerKind.YIELD && past.hasPositions() && !id.equals(own),
          "history",
          Fact.of("description.history-layer", "id", id));
    }
  }

  private static void plotColumns(TrialDescription trial) {
    BiConsumer<String, @Nullable String> column =
        (key, name) -> require(name == null || !name.isBlank(), key, "description.needs-a-column");
    column.accept("plot", trial.ground().plot());
    column.accept("mainPlot", trial.ground().mainPlot());
    column.accept("site", trial.ground().site());
  }

  private static void covariates(FieldDescription field, TrialDescription trial) {
    List<String> names = trial.ground().covariates();
    require(
        names.size() <= MOST_COVARIATES
            && names.stream().filter(Objects::nonNull).distinct().count() == names.size(),
        "covariates",
        Fact.of("description.covariates", "most", MOST_COVARIATES));
    for (LayerDescription layer :
        names.stream().flatMap(name -> field.layer(name).stream()).toList()) {
      require(
          layer.mapping().method() != MappingSettings.Method.NONE
              && !layer.id().equals(field.layerOf(trial)),
          "covariates",
          Fact.of("description.covariate-layer", "id", layer.id()));
    }
  }

  private static void prescription(PrescriptionSettings settings) {
    String product = settings.product();
    require(
        product == null || (!product.isBlank() && product.length() <= Limits.TEXT_LENGTH),
        "prescription.product",
        Fact.of("description.product", "most", Limits.TEXT_LENGTH));
    between("prescription.nutrientPercent", settings.nutrientPercent(), 0.01, 100);
    between("prescription.mostRates", settings.mostRates(), 1, 20);
    between("prescription.minPatchArea", settings.minPatchArea(), 0, 1000, Unit.HECTARE);
    between("prescription.density", settings.density(), 0.1, 5, Unit.KG_PER_L);
    Unit unit = settings.unit();
    rateUnit("prescription.unit", unit);
    rate("prescription.step", settings.step(), unit);
    between("prescription.step", settings.step(), 1e-4, 1e9, Unit.NONE);
    rate("prescription.min", settings.min(), unit);
    rate("prescription.max", settings.max(), unit);
    rate("prescription.defaultRate", settings.defaultRate(), unit);
    require(!isAbove(settings.min(), settings.max()), "prescription.min", "description.above-max");
    require(
        !isAbove(settings.defaultRate(), settings.max()),
        "prescription.defaultRate",
        "description.above-max");
    requireNonNullElse(settings.rates(), Map.<String, Quantity>of())
        .forEach(
            (name, rate) -> {
              require(
                  rate != null && rate.value() >= 0,
                  "prescription.rates",
                  Fact.of("description.rate-of-treatment", "name", name));
              rate("prescription.rates", rate, unit);
            });
  }

  private static boolean isAbove(@Nullable Quantity rate, @Nullable Quantity most) {
    return rate != null
        && most != null
        && rate.unit().convertsTo(most.unit())
        && rate.in(most.unit()) > most.value();
  }
}
