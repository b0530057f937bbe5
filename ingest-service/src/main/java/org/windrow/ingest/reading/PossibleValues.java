package org.windrow.ingest.reading;

import java.util.Arrays;
import java.util.List;
import java.util.Optional;
import java.util.Set;
import org.windrow.fact.Fact;
import org.windrow.ingest.format.Header;
import org.windrow.ingest.format.Source;
import org.windrow.model.data.ColumnRole;
import org.windrow.model.field.LayerKind;
import org.windrow.model.input.InputException;
import org.windrow.spatial.Stats;

/**
 * What a measurement can be, as far as its name and unit tell.
 *
 * @param otherScales whether a file may hold it on a scale with other limits, as it cannot a rate
 */
record PossibleValues(double least, double most, boolean otherScales) {
  private static final double STORED_INDEX = 10_000;
  private static final List<String> SCALES = List.of("1", "0.1", "0.01", "0.001", "0.0001");
  private static final Set<String> INDICES = Vocabulary.words("ndvi ndre gndvi ndwi ndmi greenred");
  private static final Set<String> AMOUNTS =
      Vocabulary.words(
          "p k mg ca s zn mn fe cu b na al n no3 nh4 p2o5 k2o om som soc cec clay sand silt"
              + " phosphorus potassium magnesium nitrate");

  static Optional<PossibleValues> of(LayerKind kind, String column, String layer, String unit) {
    String name = Header.plain(column.equals("value") ? layer : column);
    return Optional.ofNullable(
        kind == LayerKind.YIELD
            ? null
            : kind == LayerKind.APPLIED
                ? new PossibleValues(0, Double.POSITIVE_INFINITY, false)
                : name.matches("(soil|buffer)?ph(h2o|water|agua|kcl|cacl2|11)?")
                    ? new PossibleValues(1, 14, true)
                    : INDICES.contains(name)
                        ? new PossibleValues(-1, 1, true)
                        : AMOUNTS.contains(name) || unit.matches("(?i)ppm|mg/.*|cmol.*|meq.*")
                            ? new PossibleValues(
                                0, unit.equals("%") ? 100 : Double.POSITIVE_INFINITY, true)
                            : null);
  }

  /**
   * Blanks impossible values that are few, or all one filler. Many are on another scale, which is a
   * question unless it is the one on which satellites store an index.
   *
   * @param scaled whether the user has given the scale, and so vouches for the values
   */
  void enforce(double[] values, double[] rows, String column, boolean scaled, Source source) {
    int[] impossible = Stats.where(values.length, i -> values[i] < least || values[i] > most);
    if (impossible.length == 0) {
      return;
    }
    double[] all = Stats.finite(values);
    boolean filler =
        impossible.length < all.length && Stats.isConstant(Stats.select(values, impossible));
    boolean many = 4L * impossible.length > all.length && !filler;
    if (many && !scaled && least == -1 && isInTenThousandths(all)) {
      Arrays.setAll(values, i -> values[i] / STORED_INDEX);
      source.notes().add(Fact.of("reading.stored-index", "column", column));
      return;
    }
    Fact found =
        Fact.of(
            "reading.impossible-values",
            "count",
            impossible.length,
            "column",
            column,
            "example",
            values[impossible[0]],
            "row",
            rows[impossible[0]],
            "least",
            least,
            "most",
            Double.isInfinite(most) ? null : most,
            "kept",
            many && otherScales);
    if (many && otherScales && !scaled) {
      throw InputException.of(
              "reading.other-scale",
              "column",
              column,
              "example",
              values[impossible[0]],
              "least",
              least,
              "most",
              Double.isInfinite(most) ? null : most)
          .asking(SCALES, "units", ColumnRole.VALUE.key());
    }
    if (!(many && otherScales)) {
      Arrays.stream(impossible).forEach(i -> values[i] = Double.NaN);
    }
    source.warnings().add(found);
  }

  /** Too large for thousandths. */
  private static boolean isInTenThousandths(double[] values) {
    return Stats.median(values) > STORED_INDEX / 10
        && Stats.max(values) <= STORED_INDEX
        && Stats.min(values) >= -STORED_INDEX;
  }
}
