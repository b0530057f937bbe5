package org.windrow.trial.effects;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Optional;
import java.util.function.DoubleUnaryOperator;
import java.util.function.Function;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import org.windrow.model.data.ColumnRole;
import org.windrow.model.data.Table;
import org.windrow.model.field.TrialDescription.Applicator;
import org.windrow.model.result.Blur;
import org.windrow.spatial.Groups;
import org.windrow.spatial.Stats;
import org.windrow.spatial.geometry.Points;
import org.windrow.spatial.mixed.FixedEffects;
import org.windrow.trial.design.PastLayer;
import org.windrow.trial.footprint.BlurPrior;
import org.windrow.trial.footprint.Doses;
import org.windrow.trial.footprint.Footprint;
import org.windrow.trial.footprint.PassFinder;
import org.windrow.trial.footprint.Stations;
import org.windrow.trial.footprint.Swaths;
import org.windrow.trial.response.Gains;

/**
 * How precisely the verdict's model would measure a design that has not been laid out. The passes
 * and errors are those of a past harvest, or else of a typical one.
 */
public final class DesignPrecision {
  /**
   * As shares of the squared mean yield, in the order of {@link ErrorScales}. Each is about the
   * median of three real harvests of corn and soybeans.
   */
  private static final double[] TYPICAL_VARIANCES = {
    0.0007, 0.007, 0.001, 0.0023, 0.001, 0.001, 0.0002, 0.0005
  };

  /** What the figures are for. */
  public enum Use {
    /**
     * Choosing among designs. It leaves out the border, takes every machine for a spreader and
     * trusts a typical field's errors in full, so that neither a fertiliser's unit nor a refinement
     * of the forecast moves a plot.
     */
    RANKING,
    FORECAST
  }

  /**
   * One input of a design.
   *
   * @param rates those tried, in rising order
   * @param byPlot each plot's rate
   * @param gain of the highest rate over the lowest.
   */
  public record Input(
      double[] rates, double[] byPlot, double usualRate, double gain, Applicator applicator) {}

  /**
   * The verdict's standard errors of an input's highest rate against its lowest.
   *
   * @param reported where the gain is just large enough to show
   * @param ofGain where the gain is the input's own. Doubt about the blur grows with the gain.
   */
  public record Precision(double reported, double ofGain, double freedom) {
    public double detectable() {
      return Gains.detectable(reported, freedom);
    }

    public Precision over(double level) {
      return new Precision(reported / level, ofGain / level, freedom);
    }
  }

  private final Use use;
  private final Points points;
  private final double direction;
  private final Stations stations;
  private final Innovations innovations;
  private final KnownGround ground;

  /** The yields, centred and whitened. A typical field's are zeros, and its errors are known. */
  private final double[] white;

  private final @Nullable KnownErrors known;

  private DesignPrecision(
      Use use,
      Points points,
      double direction,
      Stations stations,
      Innovations innovations,
      KnownGround ground,
      double[] yields,
      @Nullable KnownErrors known) {
    this.use = use;
    this.points = points;
    this.direction = direction;
    this.stations = stations;
    this.innovations = innovations;
    this.ground = ground;
    white = innovations.of(yields);
    this.known = known;
  }

  /**
   * A harvest as if it were the trial's.
   *
   * @param others the harvests that the verdict would lean on, the latest last
   * @param direction of the passes, in degrees from north, for readings that do not show it
   */
  public static DesignPrecision ofHarvest(
      Use use, PastLayer harvest, List<PastLayer> others, double direction) {
    Points points = harvest.points();
    Swaths swaths = Swaths.of(points, new Table(points.size()), direction);
    Stations stations = stations(use, swaths);
    ErrorScales scales = new ErrorScales(stations, swaths.centres().spacing());
    double[] means = stations.means(harvest.values());
    double[] yields = Stats.centred(means);
    KnownGround ground =
        new KnownGround(
            intercept(yields.length),
            others.stream()
                .skip(Math.max(0, others.size() - PastHarvest.MOST_SEASONS))
                .flatMap(layer -> PastHarvest.at(scales.points(), layer).stream())
                .toList(),
            Stats.mean(means) + Stats.sd(means));
    Function<Innovations, double[]> residuals =
        under ->
            Regression.fit(under.of(ground.terms(1)), List.of(), under.of(yields))
                .map(fit -> FixedEffects.less(yields, ground.ofPast(fit)))
                .orElse(yields);
    ErrorFit errors = new ErrorFit(scales, ErrorFit.Kind.HARVEST);
    errors.start(residuals.apply(Innovations.independent(yields.length)), residuals);
    return new DesignPrecision(
        use, points, direction, stations, errors.finish(residuals), ground, yields, null);
  }

  /** The smear reaches past the end of a pass as it was found, into the next plot or the border. */
  private static Stations stations(Use use, Swaths swaths) {
    Stations found = PassFinder.find(swaths);
    return use == Use.RANKING ? found : found.extended(ErrorStructure.BORDER_METRES);
  }

  private static GroundTerms intercept(int stations) {
    return GroundTerms.free(List.of(Stats.tabulate(stations, i -> 1)));
  }

  /** Takes where a combine of this width would log its readings. */
  public static DesignPrecision ofTypicalField(
      Use use, Points points, double direction, double header, double meanYield) {
    Table track =
        new Table(points.size())
            .with(ColumnRole.SWATH_WIDTH.key(), Stats.tabulate(points.size(), i -> header))
            .with("heading", Stats.tabulate(points.size(), i -> Math.toRadians(90 - direction)));
    Stations stations = stations(use, Swaths.of(points, track, direction));
    ErrorModel model = new ErrorModel(new ErrorScales(stations, header));
    double[] variances =
        Arrays.stream(TYPICAL_VARIANCES).map(share -> share * meanYield * meanYield).toArray();
    Innovations actual = model.innovations(variances);
    Innovations assumed =
        use == Use.RANKING ? actual : model.innovations(ErrorFit.distrusted(variances));
    int size = stations.observed().length;
    return new DesignPrecision(
        use,
        points,
        direction,
        stations,
        assumed,
        new KnownGround(intercept(size), List.of(), meanYield),
        new double[size],
        new KnownErrors(actual, assumed));
  }

  /**
   * For each input; empty if the harvest crosses too few plots.
   *
   * @param plotAt gives the plot at some positions, or −1 in the border
   * @param covered the share of the plots' area that the harvest covers
   */
  public Optional<List<Precision>> of(
      Function<Points, int[]> plotAt,
      List<Input> inputs,
      double plotWidth,
      double covered,
      int placebos) {
    int[] plotOf = plotAt.apply(points);
    Groups plots = Groups.byKey(plotOf.length, i -> plotOf[i]);
    List<BlurPrior> priors =
        inputs.stream()
            .map(
                input ->
                    BlurPrior.of(
                        true,
                        use == Use.RANKING ? Applicator.SPREADER : input.applicator(),
                        plotWidth))
            .toList();
    List<Blur> usual =
        priors.stream().map(prior -> new Blur(prior.along(0), prior.across(0), 0)).toList();
    List<double[]> levels =
        new ArrayList<>(List.of(stations.means(Stats.tabulate(plotOf.length, i -> 1))));
    if (Arrays.stream(plotOf).anyMatch(plot -> plot < 0)) {
      levels.add(stations.means(Stats.tabulate(plotOf.length, i -> plotOf[i] < 0 ? 1 : 0)));
    }
    GroundTerms fixed =
        innovations.of(
            new KnownGround(GroundTerms.free(levels), ground.past(), ground.level()).terms(1));
    List<Doses> doses = inputs.stream().map(input -> Doses.ofRates(input.rates())).toList();
    List<Footprint> footprints = new ArrayList<>();
    for (int k = 0; k < inputs.size(); k++) {
      Input input = inputs.get(k);
      Function<Points, double[]> map = places -> rates(input, plotAt.apply(places));
      footprints.add(
          new Footprint(
              stations,
              doses.get(k),
              rates(input, plotOf),
              map,
              priors.get(k).thrown(use == Use.RANKING ? null : direction)));
    }

    // The verdict reads the gain off curves, for which a parabola stands. Its bend adds nothing at
    // the ends.
    List<double[]> terms = new ArrayList<>();
    for (int k = 0; k < inputs.size(); k++) {
      terms.add(recorded(footprints.get(k), doses.get(k).shares(), usual.get(k)));
    }
    for (int k = 0; k < inputs.size(); k++) {
      if (doses.get(k).size() > 2) {
        terms.add(recorded(footprints.get(k), bend(doses.get(k).shares()), usual.get(k)));
      }
    }
    Regression fit = Regression.fit(fixed, terms, white).orElse(null);
    int plotFreedom = plots.count() - doses.stream().mapToInt(Doses::size).max().orElseThrow();
    if (fit == null || plotFreedom < 1 || fit.freedom() < 1) {
      return Optional.empty();
    }
    Placebos.Calibration calibration =
        known == null
            ? new Placebos(footprints.get(0), plots)
                .calibrate(usual.get(0), innovations, fit, List.of(), plotFreedom, placebos)
            : known.calibration(fixed, terms, plotFreedom);

    List<Precision> precisions = new ArrayList<>();
    for (int k = 0; k < inputs.size(); k++) {
      int own = k;
      double scale = calibration.scale() * covered;
      double noise = scale * fit.estimate().covariance()[k * (terms.size() + 1)];
      // What a blur one SD stronger would do to the estimate, and to the fit.
      List<Regression> mistaken =
          Stream.of(
                  new Blur(priors.get(k).along(1), usual.get(k).across(), 0),
                  new Blur(usual.get(k).along(), priors.get(k).across(1), 0))
              .map(other -> recorded(footprints.get(own), doses.get(own).shares(), other))
              .map(seen -> FixedEffects.less(seen, terms.get(own)))
              .map(change -> Regression.fit(fixed, terms, change).orElseThrow())
              .toList();
      DoubleUnaryOperator se = gain -> Math.sqrt(noise + ofBlur(mistaken, own, gain, scale));
      precisions.add(
          new Precision(
              se.applyAsDouble(Gains.detectable(Math.sqrt(noise), calibration.freedom())),
              se.applyAsDouble(inputs.get(k).gain()),
              calibration.freedom()));
    }
    return Optional.of(precisions);
  }

  /**
   * The variance that doubt about the blur adds, less as far as the trial itself would show the
   * blur.
   */
  private double ofBlur(List<Regression> mistaken, int term, double gain, double scale) {
    double ofShape = use == Use.RANKING ? 0 : Math.pow(BlurPosterior.DOUBT_OF_SHAPE, 2);
    double ofSize =
        mistaken.stream()
            .mapToDouble(
                change ->
                    Math.pow(change.estimate().gains()[term], 2)
                        / (1
                            + BlurPosterior.LIKELIHOOD_WEIGHT * gain * gain * change.rss() / scale))
            .sum();
    return gain * gain * (ofSize + ofShape);
  }

  private static double[] bend(double[] shares) {
    return Arrays.stream(shares).map(share -> share * (1 - share)).toArray();
  }

  private static double[] rates(Input input, int[] plots) {
    return Arrays.stream(plots)
        .mapToDouble(plot -> plot < 0 ? input.usualRate() : input.byPlot()[plot])
        .toArray();
  }

  /** A response with this height at each rate, as the combine would record it, whitened. */
  private double[] recorded(Footprint footprint, double[] heights, Blur blur) {
    return innovations.of(
        footprint
            .smear(blur.along(), 0)
            .apply(Stats.combine(footprint.cut(blur.across()), heights)));
  }
}
