package org.windrow.dashboard.export;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.io.IOException;
import java.io.OutputStream;
import java.util.List;
import java.util.stream.Stream;
import org.windrow.model.data.Names;
import org.windrow.model.data.Table;
import org.windrow.spatial.Stats;
import org.windrow.spatial.geometry.Points;
import org.windrow.text.Utf8Buffer;

/** The readings that cleaning kept, for GIS. */
record KeptPoints(Table table, TableUnits units) {
  private static final int BUFFER_BYTES = 1 << 16;
  private static final List<String> NUMBERS = List.of("row", "lon", "lat", "value");
  private static final List<String> COLUMNS = List.of("row", "lon", "lat", "value", "removedBy");

  static KeptPoints of(StoredResult cleaned, ResultUnits units) {
    return new KeptPoints(
        Table.concat(cleaned.stretches(Names.POINTS, COLUMNS).map(KeptPoints::kept).toList()),
        TableUnits.of(units, Names.POINTS));
  }

  private static Table kept(Table stretch) {
    String[] removedBy = stretch.textColumn("removedBy");
    return stretch.only(NUMBERS).select(Stats.where(stretch.rows(), i -> removedBy[i].isEmpty()));
  }

  Export.Writing shapefile() {
    Points lonLat = new Points(table.numbersOrNaN("lon"), table.numbersOrNaN("lat"));
    Table attributes = units.attributes(table.only(List.of("row", "value")));
    return ShapefileWriter.ofPoints(lonLat, attributes).zipped("points");
  }

  void writeGeoJson(OutputStream out) throws IOException {
    byte[][] before =
        Stream.of(
                "\n{\"type\":\"Feature\",\"properties\":{\"row\":",
                ",\"" + units.name("value") + "\":",
                "},\"geometry\":{\"type\":\"Point\",\"coordinates\":[",
                ",")
            .map(text -> text.getBytes(UTF_8))
            .toArray(byte[][]::new);
    Table shown = units.convert(table);
    double[][] columns =
        Stream.of("row", units.name("value"), "lon", "lat")
            .map(shown::numbersOrNaN)
            .toArray(double[][]::new);
    Utf8Buffer json =
        new Utf8Buffer(2 * BUFFER_BYTES).add("{\"type\":\"FeatureCollection\",\"features\":[");
    for (int i = 0; i < table.rows(); i++) {
      if (i > 0) {
        json.add(',');
      }
      for (int c = 0; c < columns.length; c++) {
        json.add(before[c]).addNumber(columns[c][i]);
      }
      if (json.add(']').add('}').add('}').size() > BUFFER_BYTES) {
        json.moveTo(out);
      }
    }
    json.add("\n]}\n").moveTo(out);
    out.flush();
  }
}
