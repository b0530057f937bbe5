package org.windrow.simulator;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Instant;
import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.SplittableRandom;
import java.util.function.DoubleBinaryOperator;
import java.util.stream.Stream;
import org.windrow.model.data.ColumnRole;
import org.windrow.model.event.LiveReading;
import org.windrow.simulator.EverydayLayout.Strip;
import org.windrow.simulator.SimulatedPasses.Step;
import org.windrow.spatial.Stats;
import org.windrow.spatial.geometry.Crs;
import org.windrow.spatial.geometry.Points;

/**
 * One product against none on a square field, with the harvests before it. Part of the soil's
 * pattern recurs in every season. The combine mixes grain as a first-order lag, reads more in one
 * direction than in the other, and errs by pass. Errors are shares of the yield.
 */
public final class EverydayTrial {
  public static final String TREATMENT = "treatment";
  public static final String TREATED = "treated";
  public static final double USUAL_YIELD = 10;

  private static final int YEAR = 2025;
  private static final int SECONDS_A_READING = 2;
  private static final int SECONDS_A_TURN = 20;
  private static final double LASTING_SD = 0.08;
  private static final double SEASON_SD = 0.06;
  private static final double RANGE_METRES = 60;
  private static final double NOISE_SD = 0.05;
  private static final double PASS_SD = 0.02;
  private static final double PASS_ERROR_METRES = 150;
  private static final double DIRECTION_SD = 0.01;
  private static final double POSITION_SD_METRES = 0.15;
  private static final int ROWS_A_HEADER = 6;

  private final SimulatedPasses passes;
  private final long seed;
  private final int swaths;
  private final List<Strip> strips;
  private final double[] lasting;

  /** Of about so many readings, and no fewer than 800. */
  public EverydayTrial(EverydayLayout layout, SimulatedPasses passes, int readings, long seed) {
    this.passes = passes;
    this.seed = seed;
    swaths =
        (int)
            Math.ceil(Math.sqrt(readings * SimulatedPasses.STEP_METRES / StripTrial.SWATH_METRES));
    strips = layout.lay(swaths, new SplittableRandom(seed));
    lasting = soil(~seed);
  }

  public List<Strip> strips() {
    return strips;
  }

  public double sideMetres() {
    return swaths * StripTrial.SWATH_METRES;
  }

  /** At the corners of squares one swath wide. */
  private double[] soil(long own) {
    return new RandomField(RANGE_METRES, own)
        .at(Layouts.grid(swaths + 1, swaths + 1, StripTrial.SWATH_METRES));
  }

  private double between(double[] corners, Step at) {
    double east = at.x() / StripTrial.SWATH_METRES;
    double north = at.y() / StripTrial.SWATH_METRES;
    int south = ((int) north) * (swaths + 1) + (int) east;
    int above = south + swaths + 1;
    return (1 - north % 1) * ((1 - east % 1) * corners[south] + east % 1 * corners[south + 1])
        + north % 1 * ((1 - east % 1) * corners[above] + east % 1 * corners[above + 1]);
  }

  /**
   * The trial's own harvest. Only the gain differs between two calls.
   *
   * @param gain the product's, as a share of the yield, by metres east and north
   */
  public List<LiveReading> harvest(DoubleBinaryOperator gain) {
    return harvest(0, gain);
  }

  /** A harvest with no trial. */
  public List<LiveReading> past(int yearsAgo) {
    return harvest(yearsAgo, (x, y) -> 0);
  }

  private List<LiveReading> harvest(int yearsAgo, DoubleBinaryOperator gain) {
    SplittableRandom random = new SplittableRandom(1_000_003 * seed + yearsAgo + 1);
    double[] season = soil(random.nextLong());
    double lag = random.nextDouble(3, 9);
    // The monitor has taken out most of the mean delay.
    double lead = lag + random.nextDouble(-2, 2);
    double northbound = DIRECTION_SD * random.nextGaussian();
    double kept = Math.exp(-SimulatedPasses.STEP_METRES / PASS_ERROR_METRES);
    Instant time = Instant.parse((YEAR - yearsAgo) + "-10-14T15:00:00Z");
    List<LiveReading> readings = new ArrayList<>();
    Crs crs = Crs.named(StripTrial.CRS);
    for (List<Step> pass : passes.drive(sideMetres(), random)) {
      double[] cut =
          pass.stream()
              .mapToDouble(
                  at ->
                      USUAL_YIELD
                          * (1
                              + LASTING_SD * between(lasting, at)
                              + SEASON_SD * between(season, at))
                          * (1 + underHeader(at, gain)))
              .toArray();
      double direction = Math.signum(pass.get(1).y() - pass.get(0).y());
      Points lonLat =
          crs.toLonLat(
              Points.tabulate(
                  cut.length,
                  i -> Layouts.WEST + pass.get(i).x() + POSITION_SD_METRES * random.nextGaussian(),
                  i ->
                      Layouts.SOUTH
                          + pass.get(i).y()
                          + POSITION_SD_METRES * random.nextGaussian()));
      double error = PASS_SD * random.nextGaussian();
      for (int i = 0; i < cut.length; i++) {
        error = kept * error + Math.sqrt(1 - kept * kept) * PASS_SD * random.nextGaussian();
        double value =
            lagged(cut, i, lag, lead)
                * (1 + error + direction * northbound + NOISE_SD * random.nextGaussian());
        time = time.plusSeconds(i == 0 ? SECONDS_A_TURN : SECONDS_A_READING);
        readings.add(
            new LiveReading(
                "A",
                time,
                "",
                lonLat.x()[i],
                lonLat.y()[i],
                Map.of(ColumnRole.VALUE, value, ColumnRole.SWATH_WIDTH, StripTrial.SWATH_METRES),
                yearsAgo == 0 ? Map.of(TREATMENT, treatment(pass.get(i).x())) : Map.of()));
      }
    }
    return readings;
  }

  private String treatment(double x) {
    for (Strip strip : strips) {
      if (strip.holds(x)) {
        return strip.treated() ? TREATED : "control";
      }
    }
    return "";
  }

  private double underHeader(Step at, DoubleBinaryOperator gain) {
    double sum = 0;
    for (int row = 0; row < ROWS_A_HEADER; row++) {
      double out = ((row + 0.5) / ROWS_A_HEADER - 0.5) * StripTrial.SWATH_METRES;
      double x = at.x() + out * at.eastward();
      sum +=
          treatment(x).equals(TREATED) ? gain.applyAsDouble(x, at.y() + out * at.northward()) : 0;
    }
    return sum / ROWS_A_HEADER;
  }

  private static double lagged(double[] cut, int reading, double lag, double lead) {
    int newest = reading + (int) (lead / SECONDS_A_READING);
    double[] weights =
        Stats.shares(
            Stats.tabulate(
                (int) (6 * lag / SECONDS_A_READING), age -> -age * SECONDS_A_READING / lag));
    return Stats.dot(
        weights,
        Stats.tabulate(
            weights.length, age -> cut[Math.max(0, Math.min(cut.length - 1, newest - age))]));
  }

  /** Writes a harvest as a monitor's export. */
  public static void write(Path file, List<LiveReading> harvest) throws IOException {
    boolean tried = !harvest.get(0).attributes().isEmpty();
    Stream<String> rows =
        harvest.stream()
            .map(
                reading ->
                    String.format(
                        Locale.ROOT,
                        "%.8f,%.8f,%s,%.3f,%s%s",
                        reading.lon(),
                        reading.lat(),
                        reading.time(),
                        reading.measured().get(ColumnRole.VALUE),
                        StripTrial.SWATH_METRES,
                        tried ? "," + reading.attributes().get(TREATMENT) : ""));
    String header = "lon,lat,time,yield (t/ha),swath width (m)" + (tried ? "," + TREATMENT : "");
    Files.write(file, Stream.concat(Stream.of(header), rows).toList());
  }
}
