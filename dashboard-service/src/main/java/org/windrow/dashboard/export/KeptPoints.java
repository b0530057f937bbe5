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
import org.windrow.text.Decimals;

/** The readings that cleaning kept, for GIS. */
record KeptPoints(Table table, TableUnits units) {
  private static final int BUFFER_CHARACTERS = 1 << 16;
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
    String[] before = {
      "\n{\"type\":\"Feature\",\"properties\":{\"row\":",
      ",\"" + units.name("value") + "\":",
      "},\"geometry\":{\"type\":\"Point\",\"coordinates\":[",
      ","
    };
    Table shown = units.convert(table);
    double[][] columns =
        Stream.of("row", units.name("value"), "lon", "lat")
            .map(shown::numbersOrNaN)
            .toArray(double[][]::new);
    StringBuilder json = new StringBuilder("{\"type\":\"FeatureCollection\",\"features\":[");
    for (int i = 0; i < table.rows(); i++) {
      if (i > 0) {
        json.append(',');
      }
      for (int c = 0; c < columns.length; c++) {
        json.append(before[c]).append(Decimals.exact(columns[c][i]));
      }
      if (json.append("]}}").length() > BUFFER_CHARACTERS) {
        out.write(json.toString().getBytes(UTF_8));
        json.setLength(0);
      }
    }
    out.write(json.append("\n]}\n").toString().getBytes(UTF_8));
    out.flush();
  }
}
