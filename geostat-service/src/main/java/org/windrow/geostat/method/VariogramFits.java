package org.windrow.geostat.method;

import static java.util.Objects.requireNonNullElse;

import java.util.ArrayList;
import java.util.EnumMap;
import java.util.List;
import java.util.Map;
import java.util.function.BiConsumer;
import java.util.function.Consumer;
import java.util.function.Function;
import org.jspecify.annotations.Nullable;
import org.windrow.model.field.Anisotropy;
import org.windrow.model.field.CovarianceModel;
import org.windrow.model.field.LmmSettings;
import org.windrow.model.field.MappingSettings;
import org.windrow.model.field.Trend;
import org.windrow.model.field.VariogramSettings;
import org.windrow.model.input.InputException;
import org.windrow.quantity.Quantity;
import org.windrow.quantity.Unit;
import org.windrow.spatial.Stats;
import org.windrow.spatial.StudentT;
import org.windrow.spatial.covariance.CorrelationFunction;
import org.windrow.spatial.covariance.Covariance;
import org.windrow.spatial.mixed.CovarianceCandidates;
import org.windrow.spatial.mixed.LogLikelihood;
import org.windrow.spatial.mixed.SpatialMixedModel;

/** Fits the variograms that a layer's settings leave open, under a given trend and anisotropy. */
final class VariogramFits {
  private static final int LEAST_POINTS = 10;
  private static final int FEW_POINTS = 50;
  private static final int LAGS = 15;
  private static final int SHORT_LAGS_IN_A_LAG = 4;
  private static final double CUTOFF_IN_SPACINGS = 30;

  /** It acts along a pass, and has all but died out at the next. */
  private static final double SHORT_RANGE_IN_SPACINGS = 0.25;

  private static final double PAIRS_BY_DEFAULT = 2e7;
  static final double PAIRS_FOR_A_GIVEN_CUTOFF = 2e9;
  private static final CorrelationFunction SMOOTH =
      new CorrelationFunction(CovarianceModel.MATERN, 1.5);

  private final Readings readings;
  private final MappingSettings mapping;
  private final @Nullable Double mean;
  private final VariogramSettings given;
  private final CrossValidation validation;
  private final Map<Trend, EmpiricalVariogram> measured = new EnumMap<>(Trend.class);

  VariogramFits(
      Readings readings,
      MappingSettings mapping,
      @Nullable Double mean,
      NeighbourChoice neighbourhood) {
    this.readings = readings;
    this.mapping = mapping;
    this.mean = mean;
    given = mapping.variogram();
    if (!given.fixesAll() && readings.size() < LEAST_POINTS) {
      throw InputException.of(
              "mapping.few-points", "least", LEAST_POINTS, "points", readings.size())
          .asking(List.of("idw"), "mapping", "method");
    }
    validation = new CrossValidation(readings, neighbourhood);
  }

  /** Whether nothing but perhaps the way of fitting is given. */
  boolean isOpen() {
    return !given.setsModel() && given.cutoff() == null && given.lags() == null;
  }

  /** Samples make too few pairs for an empirical variogram to be trusted. */
  VariogramSettings.Fit method() {
    return given.fixesAll()
        ? VariogramSettings.Fit.WLS
        : requireNonNullElse(
            given.fit(),
            isOpen() && readings.isSparse()
                ? VariogramSettings.Fit.REML
                : VariogramSettings.Fit.WLS);
  }

  List<KrigingModel> under(Trend trend, Anisotropy anisotropy) {
    return method() == VariogramSettings.Fit.REML
        ? byReml(trend, anisotropy)
        : byWls(trend, anisotropy);
  }

  /** The variogram of what a trend leaves. */
  EmpiricalVariogram empirical(Trend trend) {
    return fine(trend).widened(triesScales() ? SHORT_LAGS_IN_A_LAG : 1);
  }

  /** Whether short distances, on which kriging depends most, are also fitted in narrower lags. */
  private boolean triesScales() {
    return isOpen() && !readings.isSparse();
  }

  private EmpiricalVariogram fine(Trend trend) {
    return measured.computeIfAbsent(trend, this::measure);
  }

  private EmpiricalVariogram measure(Trend trend) {
    double[] values =
        readings
            .residuals(trend)
            .orElseThrow(
                () ->
                    InputException.of("mapping.no-trend-fits", "trend", trend)
                        .asking(List.of("none"), "mapping", "trend"));
    boolean few = readings.size() < FEW_POINTS;
    double reach = readings.points().diameter() / (few ? 2 : 3);
    double usual = Math.max(0.01, Math.min(reach, CUTOFF_IN_SPACINGS * readings.spacing()));
    double cutoff = Quantity.or(given.cutoff(), Unit.METRE, usual);
    return EmpiricalVariogram.of(
        readings.points(),
        readings.tree(),
        values,
        cutoff,
        (triesScales() ? SHORT_LAGS_IN_A_LAG : 1)
            * requireNonNullElse(given.lags(), few ? 6 : LAGS),
        given.cutoff() == null ? PAIRS_BY_DEFAULT : PAIRS_FOR_A_GIVEN_CUTOFF);
  }

  private List<KrigingModel> byWls(Trend trend, Anisotropy anisotropy) {
    List<KrigingModel> models = new ArrayList<>();
    Function<EmpiricalVariogram, WlsFit> fitOf =
        variogram ->
            anisotropy.ratio() == 1
                ? WlsFit.of(variogram, given)
                : WlsFit.byDirection(variogram, given, anisotropy);
    BiConsumer<EmpiricalVariogram, WlsFit.Fitted> add =
        (variogram, fitted) -> {
          if (fitted.covariance().sill() > 0) {
            KrigingModel.Origin origin =
                new KrigingModel.Wls(variogram.cutoff(), fitted.weightedSse());
            models.add(model(fitted.covariance(), trend, anisotropy, origin, true));
          }
        };
    Consumer<EmpiricalVariogram> addSingles =
        variogram -> {
          WlsFit fit = fitOf.apply(variogram);
          given.models().forEach(model -> add.accept(variogram, fit.fit(model)));
          if (isOpen()) {
            add.accept(variogram, fit.fit(SMOOTH));
          }
        };
    addSingles.accept(empirical(trend));
    EmpiricalVariogram near = fine(trend).shortened(LAGS);
    if (triesScales() && near.lags().size() > LAGS / 3) {
      List<Covariance> wide = models.stream().map(KrigingModel::fitted).toList();
      addSingles.accept(near);
      WlsFit fit = fitOf.apply(fine(trend));
      double range = anisotropy.ratio() * SHORT_RANGE_IN_SPACINGS * readings.spacing();
      for (Covariance main : wide) {
        fit.withShortRange(main, range).ifPresent(nested -> add.accept(fine(trend), nested));
      }
    }
    if (models.isEmpty()) {
      throw InputException.of(
              "mapping.no-variogram", "cutoff", Quantity.metres(empirical(trend).cutoff()))
          .about("mapping", "variogram", "cutoff");
    }
    if (isOpen() && trend == Trend.NONE) {
      double variance = Math.pow(Stats.sd(readings.values()), 2);
      Covariance noise =
          new Covariance(CorrelationFunction.of(CovarianceModel.EXPONENTIAL), variance, 0, 1);
      models.add(model(noise, trend, anisotropy, new KrigingModel.Noise(), true));
    }
    return models;
  }

  private List<KrigingModel> byReml(Trend trend, Anisotropy anisotropy) {
    return CovarianceCandidates.fit(
            readings.points().stretched(anisotropy),
            readings.points().design(trend),
            readings.values(),
            given)
        .stream()
        .map(
            candidate ->
                model(
                    candidate.fit().covariance(),
                    trend,
                    anisotropy,
                    new KrigingModel.Reml(candidate),
                    candidate.allowed()))
        .toList();
  }

  /** The p-value of a trend, by the likelihood ratio of two ML fits of a model's covariance. */
  double pOfTrend(Trend trend, KrigingModel.Reml model, Anisotropy anisotropy) {
    Function<Trend, LogLikelihood> logLik =
        fixed ->
            new SpatialMixedModel(
                    readings.points().stretched(anisotropy), LmmSettings.Likelihood.AUTO)
                .byMl(
                    readings.points().design(fixed),
                    readings.values(),
                    model.candidate().settings());
    return logLik.apply(trend).pAgainst(logLik.apply(Trend.NONE));
  }

  private KrigingModel model(
      Covariance fitted,
      Trend trend,
      Anisotropy anisotropy,
      KrigingModel.Origin origin,
      boolean allowed) {
    double factor =
        isOpen() && given.fit() == null && origin instanceof KrigingModel.Reml reml
            ? varianceFactor(reml.candidate().fit().logLik())
            : 1;
    // With no structure, the best guess anywhere is the mean of the whole layer, not of a few
    // readings.
    boolean wholeMean =
        mean == null
            && mapping.neighbours() == null
            && fitted.partialSill() == 0
            && trend == Trend.NONE
            && readings.size() > NeighbourChoice.DEFAULT_SIZE;
    Double known = wholeMean ? Double.valueOf(Stats.mean(readings.values())) : mean;
    Kriging kriging = new Kriging(fitted.scaled(factor), trend, known, anisotropy, 0);
    return new KrigingModel(
        fitted,
        kriging,
        factor,
        origin,
        allowed && (fitted.isStable() || given.models().size() == 1),
        validation.of(kriging));
  }

  /**
   * Makes a normal 95% interval as wide as Student's, since the variogram is only estimated. Half
   * the degrees of freedom allow for the choice among models, as simulations bear out.
   */
  private double varianceFactor(LogLikelihood logLik) {
    double freedom = (readings.size() - logLik.parameters()) / 2.0;
    return Math.pow(StudentT.quantile(0.975, freedom) / Stats.NORMAL_95, 2);
  }
}
