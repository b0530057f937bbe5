package org.windrow.cleaning.method;

import java.util.Arrays;
import java.util.List;
import java.util.function.DoubleToLongFunction;
import org.jspecify.annotations.Nullable;
import org.windrow.model.data.ColumnRole;
import org.windrow.model.data.Document;
import org.windrow.model.data.Names;
import org.windrow.model.data.Table;
import org.windrow.spatial.Groups;
import org.windrow.spatial.Stats;
import org.windrow.spatial.geometry.Crs;
import org.windrow.spatial.geometry.Points;
import org.windrow.spatial.geometry.Positions;
import org.windrow.spatial.geometry.Shapes;
import org.windrow.spatial.geometry.TreatmentMap;
import org.windrow.text.Decimals;

/**
 * Groups readings by treatment, and finds the treatment of each in a design or an as-applied map.
 */
final class Treatments {
  private static final int MAX_LEVELS = 50;
  private static final int CLASSES_OF_A_CONTINUOUS_RATE = 10;

  private Treatments() {}

  /** A number from 0 for each reading, equal where all their treatments are. */
  static int[] groups(Table treatments) {
    List<String[]> columns =
        treatments.names().stream().map(name -> levels(treatments.textsOrEmpty(name))).toList();
    return columns.isEmpty()
        ? new int[treatments.rows()]
        : Groups.byKey(treatments.rows(), i -> columns.stream().map(column -> column[i]).toList())
            .of();
  }

  private static String[] levels(String[] column) {
    if (Arrays.stream(column).distinct().count() <= MAX_LEVELS) {
      return column;
    }
    double[] rates =
        Stats.tabulate(column.length, i -> Decimals.parse(column[i]).orElse(Double.NaN));
    double[] sorted = Arrays.stream(rates).filter(Double::isFinite).sorted().toArray();
    DoubleToLongFunction classOf =
        rate ->
            (long) Arrays.binarySearch(sorted, rate) * CLASSES_OF_A_CONTINUOUS_RATE / sorted.length;
    return Arrays.stream(rates)
        .mapToObj(rate -> Double.isNaN(rate) ? "" : String.valueOf(classOf.applyAsLong(rate)))
        .toArray(String[]::new);
  }

  /** A design or an as-applied layer as a map. {@code width} is the machine's, if it was given. */
  static TreatmentMap in(Document map, Crs crs, @Nullable Double width) {
    if (map.parts().containsKey(Names.SHAPES)) {
      return TreatmentMap.of(Shapes.of(map.blob(Names.SHAPES)), crs);
    }
    Table log = map.table(Names.READINGS);
    Points sites = crs.fromLonLat(Points.lonLatOf(log));
    int[] usable = Positions.usable(sites);
    double[] rates = log.numbersOrNaN(ColumnRole.VALUE.key());
    double[] widths = log.numbersOrNaN(ColumnRole.SWATH_WIDTH.key());
    return TreatmentMap.ofLog(
        sites.select(usable),
        Arrays.stream(usable).mapToObj(site -> Decimals.exact(rates[site])).toList(),
        Arrays.stream(usable)
            .mapToDouble(site -> width == null || widths[site] > 0 ? widths[site] : width)
            .toArray());
  }
}
