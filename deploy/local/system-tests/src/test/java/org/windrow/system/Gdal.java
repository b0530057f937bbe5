package org.windrow.system;

import de.siegmar.fastcsv.reader.CsvReader;
import de.siegmar.fastcsv.reader.NamedCsvRecord;
import java.io.IOException;
import java.nio.file.Path;
import java.util.List;
import org.locationtech.jts.geom.Geometry;
import org.windrow.simulator.StripTrial;

/** Exports as GDAL reads them. */
final class Gdal {
  private Gdal() {}

  /** The features, with their shapes as WKT in the simulator's CRS. */
  static List<NamedCsvRecord> features(Path file, String folder) throws IOException {
    return CsvReader.builder()
        .ofNamedCsvRecord(
            Programs.run(
                "",
                "ogr2ogr",
                "-f",
                "CSV",
                "-lco",
                "GEOMETRY=AS_WKT",
                "-t_srs",
                StripTrial.CRS,
                "/vsistdout/",
                file.toString().endsWith(".zip") ? "/vsizip/" + file + folder : file))
        .stream()
        .toList();
  }

  static Geometry shape(NamedCsvRecord feature) {
    try {
      return new org.locationtech.jts.io.WKTReader().read(feature.getField("WKT"));
    } catch (org.locationtech.jts.io.ParseException e) {
      throw new AssertionError(e);
    }
  }
}
