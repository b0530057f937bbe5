package org.windrow.trial.effects;

import static java.util.Objects.requireNonNullElse;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Optional;
import java.util.function.DoubleBinaryOperator;
import java.util.function.DoubleUnaryOperator;
import java.util.function.Function;
import java.util.function.UnaryOperator;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import org.windrow.model.data.ColumnRole;
import org.windrow.model.data.Table;
import org.windrow.model.field.TrialDescription.Applicator;
import org.windrow.model.result.Blur;
import org.windrow.model.runtime.Parallel;
import org.windrow.spatial.Groups;
import org.windrow.spatial.Stats;
import org.windrow.spatial.geometry.Points;
import org.windrow.spatial.mixed.FixedEffects;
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

  /**
   * One input of a design.
   *
   * @param rates those tried, in rising order
   * @param byPlot each plot's rate
   * @param gain of the highest rate over the lowest.
   */
  public record Input(double[] rates, double[] byPlot, double usualRate, double gain) {}

  /**
   * Standard errors of an input's highest rate against its lowest.
   *
   * @param spread of the estimate itself, where the gain is half the input's own. Rates that are
   *     balanced on the ground make it less than the verdict will claim.
   * @param reported by the verdict, where the gain is just large enough to show
   * @param reportedOfGain the same where the gain is the input's own. Doubt about the blur grows
   *     with the gain.
   */
  public record Precision(double spread, double reported, double reportedOfGain, double freedom) {
    public double detectable() {
      return Gains.detectable(reported, freedom);
    }

    public Precision over(double level) {
      return new Precision(spread / level, reported / level, reportedOfGain / level, freedom);
    }
  }

  private final Points points;
  private final Stations stations;
  private final Innovations innovations;

  /** Absent for a typical harvest, whose errors are known. */
  private final double @Nullable [] white;

  private DesignPrecision(
      Points points, Stations stations, Innovations innovations, double @Nullable [] white) {
    this.points = points;
    this.stations = stations;
    this.innovations = innovations;
    this.white = white;
  }

  /** Takes the direction of the passes, in degrees from north, for readings that do not show it. */
  public static DesignPrecision ofHarvest(Points points, double[] yields, double direction) {
    Swaths swaths = Swaths.of(points, new Table(points.size()), direction);
    Stations stations = PassFinder.find(swaths);
    ErrorFit errors =
        new ErrorFit(new ErrorScales(stations, swaths.centres().spacing()), ErrorFit.Kind.HARVEST);
    double[] residuals = Stats.centred(stations.means(yields));
    errors.start(residuals, any -> residuals);
    Innovations innovations = errors.finish(any -> residuals);
    return new DesignPrecision(points, stations, innovations, innovations.of(residuals));
  }

  /** Takes where a combine of this width would log its readings. */
  public static DesignPrecision ofTypicalField(
      Points points, double direction, double header, double meanYield) {
    Table track =
        new Table(points.size())
            .with(ColumnRole.SWATH_WIDTH.key(), Stats.tabulate(points.size(), i -> header))
            .with("heading", Stats.tabulate(points.size(), i -> Math.toRadians(90 - direction)));
    Stations stations = PassFinder.find(Swaths.of(points, track, direction));
    return new DesignPrecision(
        points,
        stations,
        new ErrorModel(new ErrorScales(stations, header))
            .innovations(
                Arrays.stream(TYPICAL_VARIANCES)
                    .map(share -> share * meanYield * meanYield)
                    .toArray()),
        null);
  }

  /**
   * For each input; empty if the harvest crosses too few plots.
   *
   * @param plotAt gives the plot at some positions, or −1 in the border
   * @param covered the share of the plots' area that the harvest covers
   * @param redeals other ways in which the plan could have come out, each with every input's rate
   *     on each plot
   */
  public Optional<List<Precision>> of(
      Function<Points, int[]> plotAt,
      List<Input> inputs,
      double plotWidth,
      double covered,
      int placebos,
      List<List<double[]>> redeals) {
    int[] plotOf = plotAt.apply(points);
    Groups plots = Groups.byKey(plotOf.length, i -> plotOf[i]);
    BlurPrior prior = BlurPrior.of(true, Applicator.SPREADER, plotWidth);
    Blur usual = new Blur(prior.along(0), prior.across(0), 0);
    List<double[]> levels =
        new ArrayList<>(List.of(stations.means(Stats.tabulate(plotOf.length, i -> 1))));
    if (Arrays.stream(plotOf).anyMatch(plot -> plot < 0)) {
      levels.add(stations.means(Stats.tabulate(plotOf.length, i -> plotOf[i] < 0 ? 1 : 0)));
    }
    GroundTerms fixed = innovations.of(GroundTerms.free(levels));
    List<Doses> doses = inputs.stream().map(input -> Doses.ofRates(input.rates())).toList();
    List<Footprint> footprints = new ArrayList<>();
    for (Input input : inputs) {
      Function<Points, double[]> map = places -> rates(input, plotAt.apply(places));
      footprints.add(
          new Footprint(
              stations,
              Doses.ofRates(input.rates()),
              rates(input, plotOf),
              map,
              prior.thrown(null)));
    }

    // The verdict reads the gain off curves, for which a parabola stands. Its bend adds nothing at
    // the ends.
    List<double[]> terms = new ArrayList<>();
    for (int k = 0; k < inputs.size(); k++) {
      terms.add(recorded(footprints.get(k), doses.get(k).shares(), usual));
    }
    for (int k = 0; k < inputs.size(); k++) {
      if (doses.get(k).size() > 2) {
        terms.add(recorded(footprints.get(k), bend(doses.get(k).shares()), usual));
      }
    }
    Regression fit =
        Regression.fit(
                fixed, terms, requireNonNullElse(white, new double[fixed.columns().get(0).length]))
            .orElse(null);
    int plotFreedom = plots.count() - doses.stream().mapToInt(Doses::size).max().orElseThrow();
    if (fit == null || plotFreedom < 1 || fit.freedom() < 1) {
      return Optional.empty();
    }
    Placebos others = new Placebos(footprints.get(0), plots);
    Placebos.Calibration calibration =
        white == null
            ? new Placebos.Calibration(1, plotFreedom, new double[0])
            : others.calibrate(usual, innovations, fit, List.of(), plotFreedom, placebos);
    List<double[]> errors =
        white == null ? List.of() : errors(redeals, inputs, others, plotOf, usual, fixed, white);

    List<Precision> precisions = new ArrayList<>();
    for (int k = 0; k < inputs.size(); k++) {
      int own = k;
      double scale = calibration.scale() * covered;
      double noise = scale * fit.estimate().covariance()[k * (terms.size() + 1)];
      // What a blur one SD stronger would do to the estimate, less as far as the trial itself would
      // show that blur.
      List<Regression> mistaken =
          Stream.of(
                  new Blur(prior.along(1), usual.across(), 0),
                  new Blur(usual.along(), prior.across(1), 0))
              .map(other -> recorded(footprints.get(own), doses.get(own).shares(), other))
              .map(seen -> FixedEffects.less(seen, terms.get(own)))
              .map(change -> Regression.fit(fixed, terms, change).orElseThrow())
              .toList();
      DoubleBinaryOperator ofBlur =
          (gain, weight) ->
              gain
                  * gain
                  * mistaken.stream()
                      .mapToDouble(
                          change ->
                              Math.pow(change.estimate().gains()[own], 2)
                                  / (1 + weight * gain * gain * change.rss() / scale))
                      .sum();
      DoubleUnaryOperator se =
          gain -> Math.sqrt(noise + ofBlur.applyAsDouble(gain, BlurPosterior.LIKELIHOOD_WEIGHT));
      double reported = se.applyAsDouble(Gains.detectable(Math.sqrt(noise), calibration.freedom()));
      // The verdict discounts what the readings say of the blur, which widens its interval more
      // than its error.
      double blurred = ofBlur.applyAsDouble(inputs.get(k).gain() / 2, 1);
      double redealt =
          errors.stream()
              .mapToDouble(error -> covered * error[own] * error[own])
              .average()
              .orElse(noise);
      precisions.add(
          new Precision(
              Math.sqrt(redealt + blurred),
              reported,
              se.applyAsDouble(inputs.get(k).gain()),
              calibration.freedom()));
    }
    return Optional.of(precisions);
  }

  /**
   * What each input would have seemed to gain on this harvest, where it did nothing, under each of
   * the other designs.
   */
  private List<double[]> errors(
      List<List<double[]>> redeals,
      List<Input> inputs,
      Placebos placebos,
      int[] plotOf,
      Blur blur,
      GroundTerms fixed,
      double[] yields) {
    int[] readings = stations.readings();
    int[] plots =
        placebos.plots().members().stream().mapToInt(own -> plotOf[readings[own[0]]]).toArray();
    UnaryOperator<double[]> recorder = placebos.recorder(blur);
    return Parallel.list(
            redeals.size(),
            deal -> {
              List<double[]> terms = new ArrayList<>();
              for (int k = 0; k < inputs.size(); k++) {
                terms.add(shares(inputs.get(k).rates(), redeals.get(deal).get(k), plots));
              }
              for (int k = 0; k < inputs.size(); k++) {
                if (inputs.get(k).rates().length > 2) {
                  terms.add(bend(terms.get(k)));
                }
              }
              terms.replaceAll(recorder);
              return Regression.fit(fixed, innovations.of(terms), yields)
                  .map(fit -> fit.estimate().gains());
            })
        .stream()
        .flatMap(Optional::stream)
        .toList();
  }

  /** Of the range tried. The border is taken to have its middle. */
  private static double[] shares(double[] tried, double[] byPlot, int[] plots) {
    double span = tried[tried.length - 1] - tried[0];
    return Arrays.stream(plots)
        .mapToDouble(plot -> plot < 0 ? 0.5 : (byPlot[plot] - tried[0]) / span)
        .toArray();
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
