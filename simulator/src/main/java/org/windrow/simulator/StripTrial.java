package org.windrow.simulator;

import java.util.List;
import java.util.Random;
import java.util.function.BiFunction;
import java.util.function.IntUnaryOperator;
import org.windrow.spatial.Stats;
import org.windrow.spatial.geometry.Points;

/**
 * A simulated nitrogen trial in randomised blocks of strips or plots, harvested pass by pass.
 *
 * @param responses the true gain at each point, in t/ha for each kg/ha
 */
public record StripTrial(
    Settings settings, Points points, double[] rates, double[] responses, double[] yields) {
  public static final String CRS = "EPSG:32615";
  public static final double SWATH_METRES = 9;
  public static final double STEP_METRES = 2.5;
  public static final double STRIP_METRES = 2 * SWATH_METRES;
  static final List<Double> RATES = List.of(0.0, 60.0, 120.0, 180.0);
  static final double BASE_YIELD = 8;
  static final double FIELD_SD = 0.8;
  public static final double NOISE_SD = 0.4;

  /**
   * What to simulate.
   *
   * @param responseSwing how far the response departs from its mean at the south and north edges
   * @param rangeMetres that of the soil's exponential correlation
   * @param plotMetres the length of a checkerboard's plots; infinite for strips
   */
  public record Settings(
      int readings,
      long seed,
      double response,
      double responseSwing,
      double rangeMetres,
      Machines machines,
      double plotMetres) {
    /** Strips under ideal machines, as the papers assume them. */
    public Settings(
        int readings, long seed, double response, double responseSwing, double rangeMetres) {
      this(
          readings,
          seed,
          response,
          responseSwing,
          rangeMetres,
          Machines.IDEAL,
          Double.POSITIVE_INFINITY);
    }

    public static Settings typical(int readings, long seed) {
      return new Settings(
          readings, seed, 0.008, 0.008, 60, Machines.USUAL, Double.POSITIVE_INFINITY);
    }
  }

  public static StripTrial simulate(Settings settings) {
    return simulate(settings, false);
  }

  /** If {@code systematic}, the rates rise in the same order in every block. */
  public static StripTrial simulate(Settings settings, boolean systematic) {
    int n = settings.readings();
    int passesInABlock = 2 * RATES.size();
    int passes =
        passesInABlock
            * (int)
                Math.max(1, Math.round(Math.sqrt(n * STEP_METRES / SWATH_METRES) / passesInABlock));
    int perPass = (n + passes - 1) / passes;
    Random random = new Random(settings.seed());
    int rows = 1 + (int) (perPass * STEP_METRES / settings.plotMetres());
    List<Double> plots = Layouts.randomisedBlocks(RATES, rows * passes / passesInABlock, random);
    IntUnaryOperator pass = i -> i / perPass;
    double[] along =
        Stats.tabulate(
            n, i -> (pass.applyAsInt(i) % 2 == 0 ? i % perPass : perPass - 1 - i % perPass) + 0.5);
    Points points =
        Points.tabulate(
            n,
            i ->
                Layouts.WEST
                    + (pass.applyAsInt(i) + 0.5) * SWATH_METRES
                    + 0.2 * random.nextGaussian(),
            i -> Layouts.SOUTH + along[i] * STEP_METRES + 0.2 * random.nextGaussian());
    BiFunction<Integer, Integer, Double> rateBeside =
        (i, side) -> {
          int strip = Math.max(0, Math.min(passes - 1, pass.applyAsInt(i) + side)) / 2;
          int row = (int) (along[i] * STEP_METRES / settings.plotMetres());
          return systematic
              ? RATES.get((strip + 2 * row) % RATES.size())
              : plots.get(row * passes / 2 + strip);
        };
    double[] rates = Stats.tabulate(n, i -> rateBeside.apply(i, 0));
    double[] responses =
        Stats.tabulate(
            n, i -> settings.response() + settings.responseSwing() * (2 * along[i] / perPass - 1));
    double[] soil = soil(settings).at(points);
    Machines machines = settings.machines();
    double[] seen =
        machines.smeared(
            Stats.tabulate(
                n,
                i ->
                    BASE_YIELD
                        + FIELD_SD * soil[i]
                        + responses[i]
                            * (rates[i]
                                + machines.spill()
                                    * (rateBeside.apply(i, -1)
                                        + rateBeside.apply(i, 1)
                                        - 2 * rates[i]))),
            perPass);
    double[] passErrors = machines.passErrors(n, perPass, settings.seed());
    double[] noisiness = machines.noisiness(points, settings.seed());
    return new StripTrial(
        settings,
        points,
        rates,
        responses,
        Stats.tabulate(
            n, i -> seen[i] + passErrors[i] + noisiness[i] * NOISE_SD * random.nextGaussian()));
  }

  /** The fertility behind the yields, which soil layers reflect too. */
  static RandomField soil(Settings settings) {
    return new RandomField(settings.rangeMetres(), settings.seed());
  }
}
