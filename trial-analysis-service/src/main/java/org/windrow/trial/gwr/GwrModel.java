package org.windrow.trial.gwr;

import static java.util.Objects.requireNonNullElse;

import java.util.Arrays;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.IntStream;
import java.util.stream.Stream;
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

  static GwrModel of(TrialPoints trial, GwrSettings settings) {
    boolean quadratic = settings.curve() == GwrSettings.Curve.QUADRATIC;
    boolean numeric = trial.layout().numeric() || quadratic || settings.gainAt() != null;
    TreatmentTerms terms =
        numeric ? TreatmentTerms.ofRate(trial, quadratic) : TreatmentTerms.ofLevels(trial);
    List<double[]> columns =
        Stream.concat(terms.columns().stream(), trial.covariates().values().stream()).toList();
    if (trial.size() < LEAST_POINTS || columns.size() > MOST_COLUMNS) {
      throw new InputException(
          "GWR needs at least "
              + LEAST_POINTS
              + " points and at most "
              + MOST_COLUMNS
              + " terms for treatments and covariates; the trial has "
              + trial.size()
              + " and "
              + columns.size());
    }
    Map<String, double[]> contrasts = new LinkedHashMap<>();
    for (String name : terms.names()) {
      int term = contrasts.size();
      contrasts.put(
          numeric ? name : "gain." + name, Stats.tabulate(columns.size(), k -> k == term ? 1 : 0));
    }
    if (numeric) {
      requireNonNullElse(
              settings.gainAt(),
              List.of(Quantity.of(TreatmentTerms.rateRange(trial)[1], Unit.NONE)))
          .stream()
          .map(Quantity::value)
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
    return MixedGwr.of(atPoints)
        .filter(fit -> IntStream.range(0, data.size()).anyMatch(atPoints.determines(main())))
        .orElseThrow(
            () ->
                new InputException(
                    "at a bandwidth of "
                        + Decimals.brief(atPoints.window.bandwidth())
                        + " no window holds enough different treatments; raise gwr.bandwidth or"
                        + " stripWidth"));
  }
}
