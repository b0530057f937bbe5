package org.windrow.system;

import static org.assertj.core.api.Assertions.assertThat;

import de.siegmar.fastcsv.reader.NamedCsvRecord;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.List;
import java.util.Random;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.apache.sis.referencing.CRS;
import org.locationtech.jts.geom.Coordinate;
import org.locationtech.jts.geom.Envelope;
import org.locationtech.jts.geom.GeometryFactory;
import org.windrow.simulator.RandomField;
import org.windrow.simulator.StripTrial;
import org.windrow.spatial.Stats;
import org.windrow.spatial.geometry.Crs;
import org.windrow.spatial.geometry.GeoJson;
import org.windrow.spatial.geometry.Points;
import org.windrow.spatial.geometry.Shapes;
import org.windrow.spatial.geometry.TreatmentMap;

/** A small field with a boundary and a plan, and the harvest that grows on the plan's plots. */
record PlannedField(String id, Path folder) {
  /** In t/ha for a kg/ha. */
  static final double RESPONSE = 0.01;

  static final String PLAN =
      "plans: [{id: p, harvesterWidth: 9, plotLength: 80, prices: {grain: 200}, inputs: [{id: n,"
          + " usualRate: 100, rateUnit: kg/ha, width: 18, price: 1}]}]\n";
  private static final Crs CRS = Crs.named(StripTrial.CRS);
  private static final Envelope FIELD = new Envelope(450_000, 450_220, 4_650_000, 4_650_360);

  Path boundary() throws IOException {
    return boundary(0);
  }

  /** With every edge so many metres further in. */
  Path boundary(double inset) throws IOException {
    Envelope box = FIELD.copy();
    box.expandBy(-inset);
    return Files.writeString(
        Files.createDirectories(folder).resolve("boundary.geojson"),
        GeoJson.write(CRS.toLonLat(new GeometryFactory().toGeometry(box))));
  }

  /** A line up the field, so many metres from its western edge. */
  void abLine(double east) throws IOException {
    double x = FIELD.getMinX() + east;
    Coordinate[] ends = {new Coordinate(x, FIELD.getMinY()), new Coordinate(x, FIELD.getMaxY())};
    Files.writeString(
        Files.createDirectories(folder).resolve("line.geojson"),
        GeoJson.write(CRS.toLonLat(new GeometryFactory().createLineString(ends))));
  }

  Path results() {
    return folder.resolve("results");
  }

  /** Takes the description's lines after its id and boundary. */
  Cli analyse(String settings, String server) throws IOException {
    Cli run =
        Cli.analyse(
            Files.writeString(
                folder.resolve("field.yaml"),
                "id: " + id + "\nboundary: " + boundary().getFileName() + "\n" + settings),
            server,
            results());
    assertThat(run.exitCode()).as(run.err()).isZero();
    return run;
  }

  /**
   * Applies the rates of the shapefile that went to the cab, and drives the combine along its own
   * line.
   */
  void harvest(String file, long seed) throws IOException {
    List<NamedCsvRecord> patches = Gdal.features(results().resolve("plans/p/n-shp.zip"), "");
    TreatmentMap applied =
        TreatmentMap.of(
            new Shapes(
                patches.stream().map(Gdal::shape).map(CRS::toLonLat).toList(),
                patches.stream().map(patch -> patch.getField("RATE")).toList()),
            CRS);
    double line =
        Gdal.features(results().resolve("plans/p/ab-line.geojson"), "").stream()
            .filter(each -> each.getField("machine").equals("harvester"))
            .map(Gdal::shape)
            .findFirst()
            .orElseThrow()
            .getCoordinate()
            .x;
    double first = FIELD.getMinX() + 4.5 + ((line - FIELD.getMinX() - 4.5) % 9 + 9) % 9;
    Points points =
        new Points(
            Stats.tabulate(23 * 89, i -> first + 9 * Math.floorDiv(i, 89)),
            Stats.tabulate(23 * 89, i -> FIELD.getMinY() + 4 * (1 + i % 89)));
    double[] rates =
        Arrays.stream(applied.labelsAt(points)).mapToDouble(Double::parseDouble).toArray();
    double[] soil = new RandomField(60, seed).at(points);
    Random random = new Random(seed);
    Points lonLat = CRS.toLonLat(points);
    Files.writeString(
        folder.resolve(file),
        IntStream.range(0, rates.length)
            .mapToObj(
                i -> {
                  double smeared =
                      IntStream.rangeClosed(i - 4, i + 4)
                          .filter(j -> Math.floorDiv(j, 89) == Math.floorDiv(i, 89))
                          .mapToDouble(j -> rates[j])
                          .average()
                          .orElseThrow();
                  return lonLat.x()[i]
                      + ","
                      + lonLat.y()[i]
                      + ","
                      + (9 + 0.5 * soil[i] + RESPONSE * smeared + 0.3 * random.nextGaussian())
                      + "\n";
                })
            .collect(Collectors.joining("", "lon,lat,yield (t/ha)\n", "")));
  }
}
