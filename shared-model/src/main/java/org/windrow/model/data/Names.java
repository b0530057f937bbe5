package org.windrow.model.data;

import java.util.Optional;
import java.util.regex.Pattern;
import org.windrow.text.Labelled;

/** The names of a field's results and of their parts. A result's summary is served as name.json. */
public final class Names {
  public static final String BOUNDARY_FILE = "boundary/file";
  public static final String BOUNDARY = "boundary/outline";
  public static final String ZONES = "zones/zones";
  public static final String VALIDATION = "zones/validation";

  public static final String SAMPLING = "zones/sampling";
  public static final String CORRELATIONS = "layers/correlations";
  public static final String STABILITY = "stability/stability";
  public static final String SEASON_TREND = "stability/trend";
  public static final String POOL = "pool/pool";
  public static final String POOL_FILE = "pool/table/file";
  public static final String POOL_STRIPS = "pool/table/strips";

  public static final String CONTENT = "content";
  public static final String OUTLINE = "outline.geojson";

  /** The column of readings that gives the moisture, in percent, at which a dry yield stands. */
  public static final String REFERENCE_MOISTURE = "referenceMoisture";

  /** A column that readings have if their times were counted, or spread over whole minutes. */
  public static final String INFERRED_TIME = "inferredTime";

  /** The treatment of ground that is only known not to be the control. */
  public static final String TREATED = "treated";

  /** In a column of {@link #straddles}, marks a swath that lies partly on ground with no record. */
  public static final String PARTLY_LOGGED = "partly-logged";

  /**
   * The attribute that has a record's treatments together, where the trials on its layer have
   * several columns.
   */
  public static final String COMBINATION = "treatments.combined";

  public static final String SHAPES = "shapes.json";
  public static final String READINGS = "readings.csv";
  public static final String ATTRIBUTES = "attributes.csv";
  public static final String POINTS = "points.csv";
  public static final String TRACK = "track.csv";
  public static final String GRAIN = "grain.csv";

  /** Its column of how many lines further down the grain from a reading's ground was logged. */
  public static final String GRAIN_LAG = "lag";

  public static final String SURFACE = "surface.csv";
  public static final String LAYOUT = "layout.csv";
  public static final String ZONE_CELLS = "zones.csv";
  public static final String PLOT_MEANS = "plot-means.csv";
  public static final String PROFIT = "profit.csv";
  public static final String RESPONSE_CURVE = "response-curve.csv";
  public static final String MEAN_CURVE = "curves-mean.csv";
  public static final String ZONE_MEANS = "zone-means.csv";
  public static final String REPLANTED_MEANS = "replanting-means.csv";
  public static final String PRESCRIPTION_AREAS = "prescription.geojson";
  public static final String PRESCRIPTION_BOUNDARY = "prescription-boundary.geojson";
  public static final String PLOTS = "plots.geojson";
  public static final String PLOTS_SUMMARY = "plots.json";
  public static final String PLOT_TABLE = "plots.csv";
  public static final String AB_LINE = "ab-line.geojson";
  public static final String AREA = "boundary.geojson";

  /** Of a design that a plan gives: the rate of all the ground around its plots. */
  public static final String BORDER_RATE = "border-rate.txt";

  public static final String STRIPS = "strips.csv";
  public static final String POOLED_TRIALS = "trials.csv";
  public static final String POOLED_CURVE = "curve.csv";
  public static final String RESPONSE_CURVES = "response-curves.csv";
  public static final String REPORT = "report.html";

  private static final Pattern EARLIER_PLOTS = Pattern.compile("plans/[^/]+/drawings/\\d+/plots");

  private Names() {}

  public static String file(String layer) {
    return "layers/" + layer + "/file";
  }

  /** Whether the name is that of an upload. */
  public static boolean isFile(String name) {
    return name.endsWith("/file");
  }

  public static String readings(String layer) {
    return "layers/" + layer + "/readings";
  }

  public static String cleaning(String layer) {
    return "layers/" + layer + "/cleaning";
  }

  public static String screened(String layer) {
    return "layers/" + layer + "/screened";
  }

  public static String surface(String layer) {
    return "layers/" + layer + "/surface";
  }

  public static String autocorrelation(String layer) {
    return "layers/" + layer + "/autocorrelation";
  }

  public static String designFile(String trial) {
    return "trials/" + trial + "/design/file";
  }

  public static String design(String trial) {
    return "trials/" + trial + "/design/shapes";
  }

  public static String exclusionsFile(String trial) {
    return "trials/" + trial + "/exclusions/file";
  }

  public static String exclusions(String trial) {
    return "trials/" + trial + "/exclusions/shapes";
  }

  public static String trialZones(String trial) {
    return "trials/" + trial + "/" + ZONES;
  }

  public static String layout(String trial) {
    return "trials/" + trial + "/layout";
  }

  public static String prescription(String trial) {
    return "trials/" + trial + "/prescription";
  }

  public static String analysis(String trial, Labelled analysis) {
    return "trials/" + trial + "/" + analysis.label();
  }

  /**
   * Stands for a trial's id in the names of the results that one of its two inputs has to itself.
   */
  public static String ofInput(String trial, String input) {
    return trial + "/inputs/" + input;
  }

  public static String jointEffects(String trial) {
    return "trials/" + trial + "/joint-effects";
  }

  public static String estimates(String trial) {
    return "trials/" + trial + "/estimates";
  }

  /** Whether a result is one that pools read, and so is copied to a topic of its own. */
  public static boolean isEstimates(String name) {
    return name.startsWith("trials/") && name.endsWith("/estimates");
  }

  /** The name under which another field's result is among a job's inputs. */
  public static String ofField(String field, String name) {
    return field + ":" + name;
  }

  /** The field in a name that {@link #ofField} gave; empty for a result of the job's own field. */
  public static Optional<String> fieldOf(String input) {
    return Optional.of(input.indexOf(':'))
        .filter(end -> end > 0)
        .map(end -> input.substring(0, end));
  }

  /** A trial's design, where a plan gives it. */
  public static String plannedDesign(String trial) {
    return "trials/" + trial + "/planned/shapes";
  }

  public static boolean isPlannedDesign(String name) {
    return name.endsWith("/planned/shapes");
  }

  public static String abLineFile(String plan) {
    return "plans/" + plan + "/ab-line/file";
  }

  public static String abLine(String plan) {
    return "plans/" + plan + "/ab-line/shapes";
  }

  public static String plots(String plan) {
    return "plans/" + plan + "/plots";
  }

  /** Plots that a plan had before it was drawn again. */
  public static String earlierPlots(String plan, int drawing) {
    return "plans/" + plan + "/drawings/" + drawing + "/plots";
  }

  public static boolean isEarlierPlots(String name) {
    return name.startsWith("plans/") && EARLIER_PLOTS.matcher(name).matches();
  }

  public static String plan(String plan) {
    return "plans/" + plan + "/plan";
  }

  /** The column that marks readings whose swath lies on two treatments of a joined column. */
  public static String straddles(String column) {
    return column + ".straddles";
  }

  /**
   * The column that marks readings which a machine of unknown width may or may not have reached.
   */
  public static String reachInDoubt(String column) {
    return column + ".reachInDoubt";
  }

  /** The path at which a part of a result is served: beside the summary. */
  public static String path(String result, String part) {
    return result.substring(0, result.lastIndexOf('/') + 1) + part;
  }

  /** The last step of a result's name, such as 'surface', which names no field, layer or trial. */
  public static String kind(String name) {
    return name.substring(name.lastIndexOf('/') + 1);
  }
}
