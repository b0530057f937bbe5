package org.windrow.dashboard.export;

import java.util.List;
import java.util.Optional;
import java.util.regex.Matcher;
import java.util.regex.Pattern;

/** What a column of a result's table, or a property of its features, measures. */
enum Measure {
  /** A count, a label, a share, an angle, a score or a coordinate: the same in all units. */
  PLAIN,
  LENGTH,
  AREA,
  MONEY_ON_AREA,
  /** The value of the layer that the result is about, which for a trial is the yield. */
  VALUE,
  VALUE_SQUARED,
  /** The value of the layer that the column names. */
  LAYER,
  /** The same, if that is an as-applied layer. */
  APPLIED_LAYER,
  /** A trial's rate. Treatments that are names have no unit. */
  RATE,
  /** The rate of the input that the column names. */
  INPUT_RATE,
  /** A prescription's rate, which may be in another unit than its trial's. */
  PRODUCT_RATE,
  /** Value for a unit of rate, or just value where the treatments are names. */
  SLOPE,
  CURVATURE,
  SLOPE_BY_CURVATURE;

  /** Patterns of a file's name without its extension, and of a column's. The first match holds. */
  private static final List<Line> TABLE =
      List.of(
          line(".*", PLAIN, "x|y|lon|lat|row|plot|block|zone|class|p|pAdjusted"),
          line("points|layout|surface", VALUE, "value"),
          line("attributes", APPLIED_LAYER, ".+?\\.(.+)"),
          line("attributes", PLAIN, ".+"), // the user's own columns, as they were read
          line("track", LENGTH, "swathWidth"),
          line("track", PLAIN, "heading|time|machine|pass"),
          line("grain", PLAIN, "moisture|lag"),
          line("variogram.*", PLAIN, "lag|pairs|direction"),
          line("variogram.*", LENGTH, "distance"),
          line("variogram.*|surface", VALUE_SQUARED, "semivariance|variance"),
          line("zones|stability|seasons|prescription", AREA, "areaHa"),
          line("zones|memberships|biplot", PLAIN, "cells|certainty|(class|s?pc)\\d+"),
          line("zones", LAYER, "means\\.(.+)"),
          line("sampling", PLAIN, "sample"),
          line("sampling", LENGTH, "edgeDistance"),
          line("stability|seasons", VALUE, "mean|temporalSd|rankShiftSd"),
          line("seasons", PLAIN, "class\\..+"),
          line("layout", LAYER, "covariate\\.(.+)"),
          line("layout|response-curve|curves-mean|curve", RATE, "rate"),
          line("layout|zone-means|sda|profit-curve|prescription", RATE, "treatment|control"),
          line("response-curves|plots", INPUT_RATE, "rate(?:\\.(.+))?"),
          line("response-curves?|curves-mean|curve", VALUE, "gain(Se)?|lower|upper"),
          line("gwr.*", PLAIN, ".+\\.pAdjusted"),
          line("gwr.*", VALUE, "intercept|gain\\..+"),
          line("gwr.*|curves.*", SLOPE, "response(Se(Independent)?)?|linear(Se)?"),
          line("gwr.*|curves.*", CURVATURE, "curvature(\\.se)?|quadratic(Se)?"),
          line("curves.*", SLOPE_BY_CURVATURE, "linearQuadraticCovariance"),
          line("curves.*|gibbs", VALUE, "(fitted|prediction|baseYield|maxYield)(Se|Sd)?"),
          line("curves.*|gibbs", RATE, "maxYieldRate(Lower|Upper)?"),
          line("zone-means|sda", VALUE, "mean|effect|se|lower|upper"),
          line("plot-means", PLAIN, "readings"),
          line("plot-means", LENGTH, "across"),
          line("plot-means", VALUE, "mean"),
          line("plot-means", RATE, "treatment"),
          line("plot-means", INPUT_RATE, "treatment\\.(.+)"),
          line("sda", PLAIN, "boundary|sites"),
          line("sda", LENGTH, "along"),
          line("replanting.*", VALUE, "fieldEffect|corrected|replanted|plainMean|mean|se"),
          line("replanting-means", PLAIN, "plots"),
          line("profit", RATE, "best|prescribed"),
          line("profit.*", MONEY_ON_AREA, "(best|prescribed)Profit|profit|lower|upper"),
          line("prescription", PRODUCT_RATE, "rate"),
          line("plots|ab-line", LENGTH, "length|spacing"),
          line("plots", PLAIN, "layer\\..+"),
          line("plots", INPUT_RATE, "(.+)"),
          line("strips|trials", VALUE, "treated|control(Yield)?"),
          line("trials", PLAIN, "season|logRatio|lower|upper|se|weight"),
          line("trials", RATE, "bestRate"),
          line("curve", VALUE, "prediction(Lower|Upper)"));

  private record Line(Pattern files, Measure measure, Pattern columns) {}

  /** With the id of the layer or input that the column names, where the measure needs one. */
  record Declared(Measure measure, String id) {}

  private static Line line(String files, Measure measure, String columns) {
    return new Line(Pattern.compile(files), measure, Pattern.compile(columns));
  }

  static Optional<Declared> of(String table, String column) {
    for (Line line : TABLE) {
      Matcher name = line.columns().matcher(column);
      if (line.files().matcher(table).matches() && name.matches()) {
        String id = name.groupCount() == 0 ? null : name.group(1);
        return Optional.of(new Declared(line.measure(), id == null ? "" : id));
      }
    }
    return Optional.empty();
  }
}
