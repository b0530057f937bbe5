package org.windrow.dashboard.report;

import java.util.Base64;
import java.util.List;
import java.util.function.IntUnaryOperator;
import java.util.stream.DoubleStream;
import org.windrow.model.data.Table;
import org.windrow.model.field.UnitSystem;
import org.windrow.spatial.geometry.Points;
import org.windrow.text.Decimals;

/**
 * A map with its legend, which is a gradient with its ends or else a list of keys.
 *
 * @param widthPercent of its frame, so that tall maps are no higher than wide ones are wide
 * @param scalePercent the scale bar's share of the map's width
 * @param size {@code long} for the page's whole width, {@code large} for two thirds, or empty for
 *     one
 */
public record Figure(
    String title,
    String png,
    long widthPercent,
    String scale,
    double scalePercent,
    String gradient,
    List<String> ends,
    List<Key> keys,
    String size) {
  static final int PIXELS = 640;

  /** A field that covers less of its picture lies aslant, or in pieces. */
  private static final double LEAST_COVER = 0.2;

  /** Of the usual size. */
  public Figure(
      String title,
      String png,
      long widthPercent,
      String scale,
      double scalePercent,
      String gradient,
      List<String> ends,
      List<Key> keys) {
    this(title, png, widthPercent, scale, scalePercent, gradient, ends, keys, "");
  }

  /** A colour and what it stands for. */
  public record Key(String colour, String label) {}

  /** Draws figures in one system of units. */
  record Drawer(UnitSystem units) {
    Figure values(
        String title, Table cells, double cellSize, double[] values, UnitSystem.Measure measure) {
      return shaded(
          title, cells, cellSize, values, Ramp.over(values, Legend.SHARED.sequential()), measure);
    }

    Figure gains(
        String title, Table cells, double cellSize, double[] gains, UnitSystem.Measure measure) {
      return shaded(
          title,
          cells,
          cellSize,
          gains,
          Ramp.over(gains, Legend.SHARED.diverging()).aboutZero(),
          measure);
    }

    Figure errors(
        String title, Table cells, double cellSize, double[] errors, UnitSystem.Measure measure) {
      return shaded(
          title, cells, cellSize, errors, Ramp.over(errors, Legend.SHARED.uncertainty()), measure);
    }

    private Figure shaded(
        String title,
        Table cells,
        double cellSize,
        double[] values,
        Ramp ramp,
        UnitSystem.Measure measure) {
      return figure(
          title,
          MapPicture.ofCells(Points.of(cells), cellSize, i -> ramp.colour(values[i]), PIXELS),
          ramp,
          measure);
    }

    Figure figure(String title, MapPicture picture, Ramp ramp, UnitSystem.Measure measure) {
      return measure.number(ramp.low()).equals(measure.number(ramp.high()))
          ? classes(
              title,
              picture,
              List.of(new Key(Ramp.hex(ramp.colour(ramp.low())), measure.amount(ramp.low()))))
          : framed(
              title,
              picture,
              String.join(",", ramp.stops()),
              List.of(measure.number(ramp.low()), measure.amount(ramp.high())),
              List.of());
    }

    /** A cell's class is its place among the keys, or negative for none. */
    Figure classes(
        String title, Table cells, double cellSize, IntUnaryOperator classes, List<Key> keys) {
      return classes(
          title,
          MapPicture.ofCells(Points.of(cells), cellSize, colours(classes, keys), PIXELS),
          keys);
    }

    Figure classes(String title, MapPicture picture, List<Key> keys) {
      return framed(title, picture, "", List.of(), keys);
    }

    private Figure framed(
        String title, MapPicture northUp, String gradient, List<String> ends, List<Key> keys) {
      boolean turned = northUp.isLong() && northUp.widthShare() < 1;
      MapPicture picture = turned ? northUp.withNorthToTheLeft() : northUp;
      double across = picture.widthMetres() * units.length().factor();
      double power = Math.pow(10, Math.floor(Math.log10(across / 2)));
      double bar =
          power
              * DoubleStream.of(5, 2, 1)
                  .filter(step -> step * power <= across / 2)
                  .findFirst()
                  .orElse(1);
      return new Figure(
          title,
          Base64.getEncoder().encodeToString(picture.png()),
          Math.max(1, Math.round(100 * picture.widthShare())),
          Decimals.amount(bar, units.length().unit()) + (turned ? ". North is to the left." : ""),
          Math.rint(1000 * bar / across) / 10,
          gradient,
          ends,
          keys,
          picture.isLong() ? "long" : picture.cover() < LEAST_COVER ? "large" : "");
    }
  }

  static IntUnaryOperator colours(IntUnaryOperator classes, List<Key> keys) {
    int[] colours = keys.stream().mapToInt(key -> Ramp.argb(key.colour())).toArray();
    return i -> classes.applyAsInt(i) < 0 ? 0 : colours[classes.applyAsInt(i)];
  }
}
