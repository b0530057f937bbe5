package org.windrow.trial.footprint;

import static java.util.Objects.requireNonNullElse;

import java.util.Arrays;
import java.util.List;
import java.util.function.IntToDoubleFunction;
import java.util.stream.IntStream;
import org.windrow.model.result.LayoutSummary;
import org.windrow.spatial.Stats;
import org.windrow.spatial.mixed.LeastSquares;
import org.windrow.text.Decimals;
import org.windrow.trial.design.TreatmentTerms;
import org.windrow.trial.design.TrialPoints;

/**
 * The levels that the model gives a gain each, and how ground with some dose counts towards them. A
 * dose is a rate, or the number of a named treatment.
 */
public final class Doses {
  private static final int MOST_DEGREE = 3;
  private static final int LEVELS_OF_A_CONTINUOUS_RATE = 5;
  private static final int MOST_RATES_OF_PLOTS = 50;

  private final List<String> names;
  private final double[] rates;
  private final boolean graded;

  /** For the square and the cube of the rate, each level's weight in its coefficient. */
  private final double[][] bends;

  Doses(List<String> names, double[] rates, boolean graded) {
    this.names = names;
    this.rates = rates;
    this.graded = graded;
    int degree = graded ? Math.min(MOST_DEGREE, rates.length - 1) : 1;
    bends = new double[degree - 1][rates.length];
    List<double[]> powers =
        IntStream.rangeClosed(0, degree)
            .mapToObj(power -> Stats.tabulate(rates.length, k -> Math.pow(share(rates[k]), power)))
            .toList();
    for (int level = 0; level < rates.length && degree > 1; level++) {
      double[] alone = new double[rates.length];
      alone[level] = 1;
      double[] polynomial =
          LeastSquares.fit(powers, alone)
              .map(LeastSquares::coefficients)
              .orElse(new double[degree + 1]);
      for (int k = 0; k < bends.length; k++) {
        bends[k][level] = polynomial[k + 2];
      }
    }
  }

  /** Levels at these rates, in rising order. */
  public static Doses ofRates(double[] rates) {
    return new Doses(Arrays.stream(rates).mapToObj(Decimals::exact).toList(), rates, true);
  }

  /** Each level's place from the lowest rate, at 0, to the highest, at 1. */
  public double[] shares() {
    return Arrays.stream(rates).map(this::share).toArray();
  }

  private double share(double rate) {
    return (rate - rates[0]) / (rates[rates.length - 1] - rates[0]);
  }

  /**
   * The trial's treatments. Without any, each rate of a few plots, or else five rates within those
   * tried.
   */
  public static Doses of(TrialPoints trial) {
    LayoutSummary layout = trial.layout();
    List<String> names = layout.treatments().stream().map(LayoutSummary.Treatment::name).toList();
    boolean graded =
        layout.numeric() && names.stream().allMatch(name -> Decimals.parse(name).isPresent());
    double[] logged = trial.table().numbersOrNaN("rate");
    double[] rates =
        Arrays.stream(logged).distinct().limit(MOST_RATES_OF_PLOTS + 1).sorted().toArray();
    boolean plots =
        layout.design() == LayoutSummary.Design.PLOTS
            && graded
            && rates.length <= MOST_RATES_OF_PLOTS;
    if (!names.isEmpty()
        && !(plots && rates.length > names.size())
        && !(layout.numeric() && names.size() > MOST_RATES_OF_PLOTS)) {
      TreatmentTerms.requireFew(trial);
      return new Doses(
          names,
          layout.treatments().stream()
              .mapToDouble(level -> requireNonNullElse(level.rate(), Double.NaN))
              .toArray(),
          graded);
    }
    if (!plots) {
      double[] tried = TreatmentTerms.rateRange(trial);
      int last = LEVELS_OF_A_CONTINUOUS_RATE - 1;
      // Halfway between even steps and quantiles, so that levels are apart and each has readings.
      IntToDoubleFunction even = k -> tried[0] + (tried[1] - tried[0]) * k / last;
      IntToDoubleFunction halfway =
          k -> (even.applyAsDouble(k) + Stats.quantile(logged, (double) k / last)) / 2;
      rates =
          IntStream.rangeClosed(0, last)
              .mapToDouble(
                  k ->
                      k % last == 0
                          ? tried[k / last]
                          : Decimals.significant(halfway.applyAsDouble(k), 4))
              .distinct()
              .sorted()
              .toArray();
    }
    return ofRates(rates);
  }

  public List<String> names() {
    return names;
  }

  /** Of the levels; NaN for names. */
  public double[] rates() {
    return rates;
  }

  /** Whether doses are rates, so that they mix before the crop responds to them. */
  public boolean graded() {
    return graded;
  }

  public int size() {
    return names.size();
  }

  /** The dose that a label stands for; NaN if none. */
  public double of(String label) {
    if (graded) {
      return Decimals.parse(label).orElse(Double.NaN);
    }
    int level = names.indexOf(label);
    return level < 0 ? Double.NaN : level;
  }

  /**
   * Adds a share of a station's ground to the levels of its dose. Between two rates the response
   * bends as a cubic through all of them does: a straight line would miss how much a little spilt
   * fertiliser does for unfertilised ground.
   */
  void add(double dose, double share, double[][] levels, int station) {
    if (!graded) {
      levels[(int) dose][station] += share;
      return;
    }
    int upper = 1;
    while (upper < rates.length - 1 && rates[upper] < dose) {
      upper++;
    }
    double towardsUpper =
        Math.max(0, Math.min(1, (dose - rates[upper - 1]) / (rates[upper] - rates[upper - 1])));
    levels[upper][station] += share * towardsUpper;
    levels[upper - 1][station] += share * (1 - towardsUpper);
    double low = share(rates[upper - 1]);
    double high = share(rates[upper]);
    double bow = -share * towardsUpper * (1 - towardsUpper) * (high - low) * (high - low);
    for (int k = 0; k < bends.length && bow < -1e-12; k++) {
      double height = k == 0 ? bow : bow * (share(dose) + low + high);
      for (int level = 0; level < rates.length; level++) {
        levels[level][station] += height * bends[k][level];
      }
    }
  }
}
