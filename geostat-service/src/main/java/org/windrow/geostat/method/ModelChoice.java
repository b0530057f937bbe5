package org.windrow.geostat.method;

import static java.util.Objects.requireNonNullElse;

import java.util.ArrayList;
import java.util.Comparator;
import java.util.EnumMap;
import java.util.List;
import java.util.Map;
import java.util.function.ToDoubleFunction;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import org.windrow.fact.Fact;
import org.windrow.model.field.Anisotropy;
import org.windrow.model.field.MappingSettings;
import org.windrow.model.field.Trend;
import org.windrow.model.field.VariogramSettings;
import org.windrow.model.result.SurfaceSummary;
import org.windrow.quantity.Quantity;
import org.windrow.spatial.Stats;

/**
 * Chooses a layer's variogram, then whether it has a trend, then whether it is anisotropic, and
 * says why. The plainer model stays unless the other is clearly better.
 */
final class ModelChoice {
  private static final double TREND_WORTH_REMOVING = 0.2;
  private static final int POINTS_FOR_A_TERM = 6;
  private static final int POINTS_FOR_DIRECTIONS = 100;
  private static final double CLEAR_RATIO = 1.5;
  private static final double CLEAR_MISFIT_REMOVED = 0.5;
  private static final double EQUALLY_LIKELY_AIC = 2;
  private static final double EQUALLY_ACCURATE = 1.01;

  /** Beyond this the variances are next to none, and no multiple of them means anything. */
  private static final double MOST_WIDENING = 100;

  private final Readings readings;
  private final MappingSettings mapping;
  private final VariogramFits fits;
  private final List<KrigingModel> candidates = new ArrayList<>();
  private final Map<Trend, SurfaceSummary.TrendCheck> trends = new EnumMap<>(Trend.class);
  private final List<Fact> reasons = new ArrayList<>();
  private SurfaceSummary.@Nullable AnisotropyCheck directions;
  private KrigingModel chosen;

  /** {@code mean} is the one that the settings give, in the layer's unit. */
  ModelChoice(
      Readings readings,
      MappingSettings mapping,
      @Nullable Double mean,
      NeighbourChoice neighbourhood) {
    this.readings = readings;
    this.mapping = mapping;
    fits = new VariogramFits(readings, mapping, mean, neighbourhood);
    List<KrigingModel> first =
        fits.under(
            requireNonNullElse(mapping.trend(), Trend.NONE),
            requireNonNullElse(mapping.anisotropy(), Anisotropy.NONE));
    chosen = best(first);
    checkTrends();
    if (fits.isOpen() && mapping.trend() == null && mean == null) {
      chooseTrend();
    }
    if (fits.isOpen() && mapping.anisotropy() == null && !chosen.isFlat()) {
      chooseAnisotropy();
    }
    if (!mapping.variogram().fixesAll()) {
      reasons.add(0, whyThisVariogram());
    }
    if (fits.isOpen() && chosen.errors().areOverconfident()) {
      widenVariances();
    }
  }

  /** Until the 95% interval holds 95% of the readings that were left out. */
  private void widenVariances() {
    double factor = chosen.errors().honestFactor();
    if (factor <= MOST_WIDENING) {
      int index = candidates.indexOf(chosen);
      chosen = chosen.widened(factor);
      candidates.set(index, chosen);
    }
  }

  KrigingModel chosen() {
    return chosen;
  }

  EmpiricalVariogram empirical() {
    return fits.empirical(chosen.kriging().trend());
  }

  List<Fact> reasons() {
    return reasons;
  }

  SurfaceSummary.Kriging summary(NeighbourChoice neighbourhood, double blockSize) {
    Kriging kriging = chosen.kriging();
    int index = candidates.indexOf(chosen);
    return new SurfaceSummary.Kriging(
        neighbourhood.size(),
        neighbourhood.reachesAcrossPasses(),
        blockSize,
        kriging.trend(),
        kriging.mean(),
        kriging.anisotropy(),
        fits.method(),
        chosen.varianceFactor(),
        empirical().cutoff(),
        empirical().lagCount(),
        empirical().sampledShare(),
        trends,
        directions,
        IntStream.range(0, candidates.size())
            .mapToObj(i -> candidates.get(i).summary(i == index))
            .toList());
  }

  private boolean byAic() {
    return mapping.variogram().fit() == VariogramSettings.Fit.REML;
  }

  private KrigingModel best(List<KrigingModel> models) {
    candidates.addAll(models);
    List<KrigingModel> allowed = models.stream().filter(KrigingModel::allowed).toList();
    if (allowed.size() <= 1) {
      return allowed.isEmpty() ? models.get(0) : allowed.get(0);
    }
    if (fits.method() == VariogramSettings.Fit.REML) {
      double least = least(allowed.stream(), KrigingModel::aic).aic();
      return least(
          allowed.stream()
              .filter(model -> model.aic() <= least + (byAic() ? 0 : EQUALLY_LIKELY_AIC)),
          model -> model.errors().rmse());
    }
    double least = least(allowed.stream(), model -> model.errors().rmse()).errors().rmse();
    KrigingModel best =
        least(
            allowed.stream().filter(model -> !(model.errors().rmse() > EQUALLY_ACCURATE * least)),
            model -> model.errors().logScore());
    return allowed.stream()
        .filter(
            model ->
                model.origin() instanceof KrigingModel.Noise
                    && !best.errors().clearlyBeats(model.errors()))
        .findFirst()
        .orElse(best);
  }

  private static KrigingModel least(
      Stream<KrigingModel> models, ToDoubleFunction<KrigingModel> value) {
    return models.min(Comparator.comparingDouble(value)).orElseThrow();
  }

  private void checkTrends() {
    double variance = Math.pow(Stats.sd(readings.values()), 2);
    for (Trend trend : List.of(Trend.LINEAR, Trend.QUADRATIC)) {
      boolean testable = readings.size() >= POINTS_FOR_A_TERM * trend.terms() && variance > 0;
      double[] left = testable ? readings.residuals(trend).orElse(null) : null;
      if (left != null) {
        double rSquared = 1 - Stats.dot(left, left) / (left.length - 1 - trend.terms()) / variance;
        Double p =
            chosen.origin() instanceof KrigingModel.Reml reml && rSquared < 1 - 1e-9
                ? fits.pOfTrend(trend, reml, chosen.kriging().anisotropy())
                : null;
        trends.put(trend, new SurfaceSummary.TrendCheck(rSquared, p));
      }
    }
  }

  private void chooseTrend() {
    Trend strongest = Trend.NONE;
    double share = 0;
    for (Map.Entry<Trend, SurfaceSummary.TrendCheck> check : trends.entrySet()) {
      SurfaceSummary.TrendCheck found = check.getValue();
      // An exact fit leaves nothing to make a variogram from.
      if (found.rSquared() >= share + TREND_WORTH_REMOVING
          && found.rSquared() < 1 - 1e-9
          && requireNonNullElse(found.p(), 0.0) < 0.05) {
        strongest = check.getKey();
        share = found.rSquared();
      }
    }
    if (strongest == Trend.NONE) {
      boolean tested = fits.method() == VariogramSettings.Fit.REML;
      reasons.add(Fact.of("mapping.no-trend", "tested", tested, "share", TREND_WORTH_REMOVING));
      return;
    }
    boolean used = adopt(strongest, chosen.kriging().anisotropy());
    reasons.add(Fact.of("mapping.trend", "trend", strongest, "share", share, "used", used));
  }

  private void chooseAnisotropy() {
    EmpiricalVariogram variogram = empirical();
    if (readings.size() < POINTS_FOR_DIRECTIONS
        || variogram.directional().size() < 3 * variogram.lagCount()) {
      reasons.add(Fact.of("mapping.few-directions"));
      return;
    }
    SurfaceSummary.AnisotropyCheck check = AnisotropyFit.of(variogram, chosen.fitted().function());
    directions = check;
    Anisotropy ellipse = check.fitted();
    if (ellipse.ratio() < CLEAR_RATIO || check.misfitRemoved() < CLEAR_MISFIT_REMOVED) {
      reasons.add(Fact.of("mapping.isotropic"));
      return;
    }
    boolean used = adopt(chosen.kriging().trend(), ellipse);
    long degrees = Math.round(ellipse.direction());
    reasons.add(
        Fact.of("mapping.anisotropy", "ratio", ellipse.ratio(), "degrees", degrees, "used", used));
  }

  /**
   * Takes the best model of another kind if it is better. A trend by REML has passed its test
   * already.
   */
  private boolean adopt(Trend trend, Anisotropy anisotropy) {
    KrigingModel other = best(fits.under(trend, anisotropy));
    boolean tested =
        fits.method() == VariogramSettings.Fit.REML && trend != chosen.kriging().trend();
    boolean better =
        tested
            ? byAic() || other.errors().rmse() < chosen.errors().rmse()
            : other.errors().clearlyBeats(chosen.errors());
    if (better) {
      chosen = other;
    }
    return better;
  }

  private Fact whyThisVariogram() {
    boolean asked = mapping.variogram().models().size() == 1;
    if (!asked && chosen.isFlat()) {
      return Fact.of("mapping.mean-is-best");
    }
    return Fact.of(
        "mapping.variogram",
        "model",
        chosen.fitted().function().model(),
        "nested",
        chosen.fitted().shortRange() != null,
        "cutoff",
        chosen.origin() instanceof KrigingModel.Wls wls ? Quantity.metres(wls.cutoff()) : null,
        "by",
        asked
            ? "request"
            : byAic()
                ? "aic"
                : fits.method() == VariogramSettings.Fit.REML ? "samples" : "readings");
  }
}
