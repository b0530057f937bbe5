package org.windrow.ingest.reading;

import java.util.Arrays;
import java.util.Optional;
import java.util.Set;
import org.windrow.fact.Fact;
import org.windrow.ingest.format.Header;
import org.windrow.model.field.LayerKind;
import org.windrow.spatial.Stats;

/** What a measurement can be, as far as its name and unit tell. */
record PossibleValues(double least, double most) {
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
                ? new PossibleValues(0, Double.POSITIVE_INFINITY)
                : name.matches("(soil|buffer)?ph(h2o|water|agua|kcl|cacl2|11)?")
                    ? new PossibleValues(1, 14)
                    : INDICES.contains(name)
                        ? new PossibleValues(-1, 1)
                        : AMOUNTS.contains(name) || unit.matches("(?i)ppm|mg/.*|cmol.*|meq.*")
                            ? new PossibleValues(
                                0, unit.equals("%") ? 100 : Double.POSITIVE_INFINITY)
                            : null);
  }

  /** Blanks a few impossible values. Many are more likely on another scale, and stay. */
  Optional<Fact> enforce(double[] values, double[] rows, String column) {
    int[] impossible = Stats.where(values.length, i -> values[i] < least || values[i] > most);
    if (impossible.length == 0) {
      return Optional.empty();
    }
    boolean kept = 4L * impossible.length > Arrays.stream(values).filter(Double::isFinite).count();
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
            kept);
    if (!kept) {
      Arrays.stream(impossible).forEach(i -> values[i] = Double.NaN);
    }
    return Optional.of(found);
  }
}
