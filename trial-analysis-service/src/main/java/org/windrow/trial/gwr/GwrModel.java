package org.windrow.trial.gwr;

import java.util.Arrays;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import org.windrow.model.field.GwrSettings;
import org.windrow.model.field.VariogramSettings;
import org.windrow.model.input.InputException;
import org.windrow.quantity.Quantity;
import org.windrow.quantity.Unit;
import org.windrow.spatial.Stats;
import org.windrow.spatial.covariance.Covariance;
import org.windrow.spatial.mixed.SpatialMixedModel;
import org.windrow.text.Decimals;
import org.windrow.trial.design.TreatmentTerms;
import org.windrow.trial.design.TrialPoints;

/**
 * What GWR regresses on and what it maps, with the covariance of its errors.
 *
 * @param contrasts of the columns' slopes, by name; the first is the main response
 */
record GwrModel(
    TreatmentTerms terms, GwrData data, Map<String, double[]> contrasts, CorrelatedErrors errors) {
  private static final int LEAST_POINTS = 10;
  private static final int MOST_COLUMNS = 12;

  /** The rates at which the gain is mapped, in the trial's unit. */
  static List<Double> gainRates(TrialPoints trial, GwrSettings settings) {
    return settings.gainAt() == null
        ? List.of(TreatmentTerms.rateRange(trial)[1])
        : settings.gainAt().stream()
            .map(rate -> trial.layout().rate(rate, "gwr", "gainAt"))
            .toList();
  }

  static GwrModel of(TrialPoints trial, GwrSettings settings) {
    boolean quadratic = settings.curve() == GwrSettings.Curve.QUADRATIC;
    boolean numeric = trial.layout().numeric() || quadratic || settings.gainAt() != null;
    TreatmentTerms terms =
        numeric ? TreatmentTerms.ofRate(trial, quadratic) : TreatmentTerms.ofLevels(trial);
    List<double[]> columns =
        Stream.concat(terms.columns().stream(), trial.covariates().values().stream()).toList();
    if (trial.size() < LEAST_POINTS || columns.size() > MOST_COLUMNS) {
      throw InputException.of(
          "check.gwr-size",
          "least",
          LEAST_POINTS,
          "most",
          MOST_COLUMNS,
          "points",
          trial.size(),
          "terms",
          columns.size());
    }
    Map<String, double[]> contrasts = new LinkedHashMap<>();
    for (String name : terms.names()) {
      int term = contrasts.size();
      contrasts.put(
          numeric ? name : "gain." + name, Stats.tabulate(columns.size(), k -> k == term ? 1 : 0));
    }
    if (numeric) {
      gainRates(trial, settings).stream()
          .map(Decimals::exact)
          .filter(rate -> !rate.equals(terms.baseline()))
          .forEach(
              rate ->
                  contrasts.put("gain." + rate, Arrays.copyOf(terms.gain(rate), columns.size())));
    }
    SpatialMixedModel errors = SpatialMixedModel.quick(trial.points());
    Covariance covariance =
        errors.roughCovariance(
            terms.centredDesign(trial), trial.yields(), VariogramSettings.DEFAULT);
    return new GwrModel(
        terms,
        GwrData.of(trial.points(), columns, trial.yields()),
        contrasts,
        new CorrelatedErrors(
            errors.vecchia(),
            covariance,
            trial.replicatedPlots(),
            PlotErrors.variance(trial, terms, errors.vecchia(), covariance)));
  }

  double[] main() {
    return contrasts.values().iterator().next();
  }

  MixedGwr mixed(LocalFits atPoints) {
    Window window = atPoints.window;
    return MixedGwr.of(atPoints)
        .filter(fit -> IntStream.range(0, data.size()).anyMatch(atPoints.determines(main())))
        .orElseThrow(
            () ->
                tooNarrow(
                    Quantity.of(window.bandwidth(), window.adaptive() ? Unit.NONE : Unit.METRE)));
  }

  static InputException tooNarrow(@Nullable Quantity bandwidth) {
    return InputException.of("check.narrow-windows", "bandwidth", bandwidth)
        .about("gwr", "bandwidth");
  }
}
