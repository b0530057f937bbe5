package org.windrow.dashboard.export;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.io.BufferedWriter;
import java.io.IOException;
import java.io.OutputStream;
import java.io.OutputStreamWriter;
import java.io.Writer;
import java.util.List;
import java.util.stream.IntStream;
import org.locationtech.jts.geom.Coordinate;
import org.locationtech.jts.geom.GeometryFactory;
import org.windrow.model.Decimals;
import org.windrow.model.data.Table;
import org.windrow.model.plan.Names;

/** The readings that cleaning kept, for GIS. */
record KeptPoints(Table table) {
  private static final List<String> COLUMNS = List.of("row", "lon", "lat", "value", "removedBy");

  static KeptPoints of(StoredResult cleaned) {
    return new KeptPoints(
        Table.concat(
            cleaned
                .values(Names.POINTS)
                .stretches(COLUMNS)
                .map(
                    stretch ->
                        stretch.select(
                            IntStream.range(0, stretch.rows())
                                .filter(i -> stretch.textColumn("removedBy")[i].isEmpty())
                                .toArray()))
                .toList()));
  }

  Shapefile shapefile() {
    GeometryFactory factory = new GeometryFactory();
    double[] lon = table.numbersOrNaN("lon");
    double[] lat = table.numbersOrNaN("lat");
    return new Shapefile(
        Shapefile.Type.POINT,
        i -> factory.createPoint(new Coordinate(lon[i], lat[i])),
        new Table(table.rows())
            .with("row", table.column("row"))
            .with("value", table.column("value")));
  }

  void writeGeoJson(OutputStream out) throws IOException {
    Writer json = new BufferedWriter(new OutputStreamWriter(out, UTF_8), 1 << 16);
    json.write("{\"type\":\"FeatureCollection\",\"features\":[");
    for (int i = 0; i < table.rows(); i++) {
      json.write(
          (i == 0 ? "\n" : ",\n")
              + "{\"type\":\"Feature\",\"properties\":{\"row\":"
              + number("row", i)
              + ",\"value\":"
              + number("value", i)
              + "},\"geometry\":{\"type\":\"Point\",\"coordinates\":["
              + number("lon", i)
              + ","
              + number("lat", i)
              + "]}}");
    }
    json.write("\n]}\n");
    json.flush();
  }

  private String number(String column, int row) {
    return Decimals.exact(table.numbersOrNaN(column)[row]);
  }
}
