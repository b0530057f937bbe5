package org.windrow.model.field;

import static org.windrow.model.field.SettingRules.between;
import static org.windrow.model.field.SettingRules.layerList;
import static org.windrow.model.field.SettingRules.require;
import static org.windrow.model.input.InputException.quote;

import java.util.List;
import java.util.Objects;
import java.util.stream.Stream;
import org.windrow.model.input.InputException;
import org.windrow.model.input.Limits;
import org.windrow.model.input.Spelling;

/** The rules for a trial and its analyses. */
final class TrialChecks {
  private static final int MOST_COVARIATES = 8;

  static final double MOST_RATE = 1e9;

  private TrialChecks() {}

  static void trial(FieldDescription field, TrialDescription trial) {
    List<InputDescription> given = trial.inputs();
    if (given != null) {
      require(!given.isEmpty(), "'inputs' must list one or two");
      DescriptionChecks.ids("inputs", given, InputDescription::id, Limits.INPUTS);
      require(
          Stream.of(trial.rate(), trial.treatment(), trial.rateLayer()).allMatch(Objects::isNull),
          "with 'inputs', give each its own 'rate' or 'rateLayer', and the trial none");
    }
    field.planOf(trial).ifPresent(plan -> planned(field, trial, plan));
    List<InputDescription> inputs = TrialInputs.inputs(field, trial);
    List<TrialDescription> parts = TrialInputs.of(field, trial);
    require(
        trial.design() == null || parts.stream().anyMatch(part -> part.design() != null),
        "every input has a rateLayer, so 'design' is not used; remove it");
    require(
        parts.stream().allMatch(part -> part.prices() != null)
            || given == null
            || given.stream().allMatch(input -> input.price() == null),
        "a 'price' needs the other input's, and the trial's prices.grain");
    if (parts.size() == 1) {
      ofOneInput(field, parts.get(0));
      return;
    }
    require(
        Stream.of(
                trial.rateUnit(),
                trial.usualRate(),
                trial.prescription(),
                trial.control(),
                trial.zone(),
                trial.prices() == null ? null : trial.prices().input())
            .allMatch(Objects::isNull),
        "with two inputs, rateUnit, usualRate, price and prescription belong under each input, and"
            + " there is no control or zone");
    require(
        !Objects.equals(inputs.get(0).rate(), inputs.get(1).rate())
            || !Objects.equals(inputs.get(0).rateLayer(), inputs.get(1).rateLayer()),
        "both inputs name the same rate; give each its own");
    for (int k = 0; k < parts.size(); k++) {
      InputDescription input = inputs.get(k);
      TrialDescription part = parts.get(k);
      DescriptionChecks.checkAt(
          "input '" + input.id() + "'",
          () -> {
            require(
                trial.prices() == null || input.price() != null,
                "give its 'price', for a unit of the rate");
            ofOneInput(field, part);
          });
    }
  }

  private static void planned(
      FieldDescription field, TrialDescription trial, PlanDescription plan) {
    require(
        trial.treatment() == null && trial.rateLayer() == null,
        "a plan gives the rates, so remove 'treatment' and 'rateLayer', or else 'design'");
    List<String> known = plan.inputs().stream().map(PlanDescription.Input::id).toList();
    Stream.concat(
            Stream.ofNullable(trial.rate()),
            TrialInputs.inputs(field, trial).stream()
                .map(InputDescription::rate)
                .filter(Objects::nonNull))
        .filter(id -> !known.contains(id))
        .findFirst()
        .ifPresent(
            id -> {
              throw new InputException(
                  "the plan '"
                      + plan.id()
                      + "' has no input "
                      + quote(id)
                      + "; "
                      + Spelling.suggest(id, known));
            });
  }

  static void pricesOfOneInput(Prices prices) {
    require(
        prices.grain() != null && prices.input() != null,
        "prices needs 'grain', for a tonne, and 'input', for a unit of the rate");
    prices(prices);
  }

  static void prices(Prices prices) {
    require(prices.grain() != null, "prices needs 'grain', for a tonne");
    between("prices.grain", prices.grain(), 1e-6, 1e12);
    between("prices.input", prices.input(), 0, 1e12);
    require(
        prices.currency() == null || prices.currency().matches("[\\p{L}\\p{Sc}.]{1,12}"),
        "prices.currency must be a sign or a short name, such as $ or EUR");
  }

  private static void ofOneInput(FieldDescription field, TrialDescription trial) {
    layerList(field, "layer", List.of(field.layerOf(trial)));
    if (trial.rateLayer() != null) {
      layerList(field, "rateLayer", List.of(trial.rateLayer()));
      require(
          field.layer(trial.rateLayer()).orElseThrow().kind() == LayerKind.APPLIED
              && !trial.rateLayer().equals(field.layerOf(trial)),
          "rateLayer must be another layer, of the kind 'applied'");
      require(
          trial.design() == null && trial.rate() == null && trial.treatment() == null,
          "give rateLayer alone, without 'design', 'rate' or 'treatment'");
    }
    between("stripWidth", trial.stripWidth(), 0.1, 10_000);
    between("transition", trial.transition(), 0, 1000);
    between("exclusionBuffer", trial.exclusionBuffer(), 0, 1000);
    covariates(field, trial);
    between("usualRate", trial.usualRate(), 0, MOST_RATE);
    if (trial.response() != null) {
      List<ResponseSettings.Model> models = trial.response().models();
      require(
          !models.isEmpty() && models.stream().allMatch(Objects::nonNull),
          "response.models must name at least one curve");
    }
    if (!field.layer(field.layerOf(trial)).orElseThrow().hasPositions()) {
      withoutPositions(field, trial);
    }
    require(
        trial.rateLayer() == null || field.layer(trial.rateLayer()).orElseThrow().hasPositions(),
        "rateLayer needs a layer with positions");
    Prices prices = trial.prices();
    if (prices != null) {
      pricesOfOneInput(prices);
    }
    if (trial.prescription() != null) {
      require(prices != null, "a prescription needs 'prices'");
      prescription(trial.prescription());
    }
    trial.namedMethods().values().forEach(MethodSettings::check);
  }

  private static void withoutPositions(FieldDescription field, TrialDescription trial) {
    require(
        Stream.of(trial.rateLayer(), trial.design(), trial.exclusions(), trial.prescription())
                .allMatch(Objects::isNull)
            && trial.namedMethods().isEmpty()
            && trial.covariates().stream().allMatch(name -> field.layer(name).isEmpty()),
        "its layer has no positions (crs: none), so its treatments and covariates must be columns,"
            + " and 'response' is its only analysis; remove the rest");
  }

  private static void covariates(FieldDescription field, TrialDescription trial) {
    List<String> names = trial.covariates();
    require(
        names.size() <= MOST_COVARIATES
            && names.stream().filter(Objects::nonNull).distinct().count() == names.size(),
        "covariates may name up to " + MOST_COVARIATES + " columns or layers, each only once");
    names.stream()
        .flatMap(name -> field.layer(name).stream())
        .forEach(
            layer ->
                require(
                    layer.mapping().method() != MappingSettings.Method.NONE
                        && !layer.id().equals(field.layerOf(trial)),
                    "covariates: the layer "
                        + quote(layer.id())
                        + " must be mapped, and not the trial's own"));
  }

  private static void prescription(PrescriptionSettings settings) {
    String product = settings.product();
    require(
        product == null || (!product.isBlank() && product.length() <= Limits.TEXT_LENGTH),
        "prescription.product must be a name of up to " + Limits.TEXT_LENGTH + " characters");
    between("prescription.nutrientPercent", settings.nutrientPercent(), 0.01, 100);
    between("prescription.mostRates", settings.mostRates(), 1, 20);
    between("prescription.minPatchArea", settings.minPatchArea(), 0, 1000);
    between("prescription.density", settings.density(), 0.1, 5);
    between("prescription.step", settings.step(), 1e-4, MOST_RATE);
    between("prescription.min", settings.min(), 0, MOST_RATE);
    double least = settings.min() == null ? 0 : settings.min().value();
    between("prescription.max", settings.max(), least, MOST_RATE);
    between(
        "prescription.defaultRate",
        settings.defaultRate(),
        0,
        settings.max() == null ? MOST_RATE : settings.max().value());
    if (settings.rates() != null) {
      settings
          .rates()
          .forEach(
              (name, rate) ->
                  require(
                      rate != null && rate.value() >= 0 && rate.value() <= MOST_RATE,
                      "prescription.rates needs a rate of 0 or more for " + quote(name)));
    }
  }
}
