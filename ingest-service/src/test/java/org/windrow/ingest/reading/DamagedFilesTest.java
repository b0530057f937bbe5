package org.windrow.ingest.reading;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import java.io.IOException;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.Comparator;
import java.util.List;
import java.util.Map;
import java.util.Random;
import java.util.TreeMap;
import java.util.function.Function;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;
import org.windrow.model.data.Document;
import org.windrow.model.input.InputException;
import org.windrow.model.input.Limits;
import org.windrow.model.job.Task;
import org.windrow.spatial.geometry.GeoJson;

@Tag("slow")
class DamagedFilesTest {
  private static final int MUTATIONS = 250;

  private static void assertRefused(byte[] file, String cause) {
    assertThatThrownBy(() -> Samples.read(file, "kind: index"))
        .isInstanceOf(InputException.class)
        .hasMessageStartingWith("data.csv: ")
        .hasMessageContaining(cause);
  }

  @ParameterizedTest
  @ValueSource(
      strings = {
        "csv",
        "agleader",
        "xlsx",
        "shapefile",
        "geojson",
        "kml",
        "gpkg",
        "isoxml",
        "geotiff",
        "geojsonl",
        "wkt",
        "parquet",
        "adapt"
      })
  void aFileThatIsCutShortIsRefused(String format) throws Exception {
    Map<String, byte[]> members = new TreeMap<>(Samples.members(format));
    String largest =
        members.keySet().stream()
            .max(Comparator.comparingInt(name -> members.get(name).length))
            .orElseThrow();
    members.compute(
        largest,
        (name, bytes) -> Arrays.copyOf(bytes, bytes.length - (format.equals("gpkg") ? 512 : 23)));
    byte[] file = Samples.file(members);
    assertThatThrownBy(() -> Samples.read(file, format.equals("geotiff") ? "kind: index" : ""))
        .isInstanceOf(InputException.class)
        .hasMessageContaining("truncated");
  }

  /**
   * Mutates the members rather than their zip, whose checksums would stop nearly every mutant
   * early.
   */
  @ParameterizedTest
  @ValueSource(
      strings = {
        "csv",
        "agleader",
        "xlsx",
        "shapefile",
        "geojson",
        "kml",
        "gpkg",
        "isoxml",
        "geotiff",
        "zip",
        "polygons",
        "partfields",
        "sections",
        "geojsonl",
        "wkt",
        "degrees",
        "parquet",
        "adapt",
        "grid1",
        "grid2",
        "zones",
        "balloons",
        "samples",
        "header",
        "wkb",
        "outlines",
        "tiles"
      })
  void aMutatedFileIsReadOrRefusedWithACause(String format) throws Exception {
    Map<String, byte[]> sound =
        switch (format) {
          case "zip" -> Map.of("a.zip", Samples.zip(Samples.members("shapefile")));
          case "polygons" -> ShapeReaderTest.plots();
          case "grid1", "grid2" -> TaskDesignsTest.grid(format.equals("grid1") ? 1 : 2);
          case "zones" -> Samples.text("TASKDATA.XML", TaskDesignsTest.zones());
          case "balloons" ->
              Samples.text(
                  "a.kml",
                  PackagingTest.balloons("<table><tr><td>pH</td><td>%s</td></tr></table>"));
          case "samples" -> PackagingTest.samples("SampleID", "SampleID");
          case "header" -> AdaptExportTest.header("YieldWetMassPerArea", 9000);
          case "wkb" ->
              Map.of(
                  "a.parquet",
                  AdaptExportTest.header("YieldWetMassPerArea", 9000).get("0.parquet"));
          case "outlines" ->
              Samples.text(
                  "a.geojson",
                  GeoJson.write(
                      BoundariesTest.square(0, 0, 90)
                          .difference(BoundariesTest.square(20, 20, 9))));
          case "tiles" ->
              Map.of(
                  "a.tif",
                  Samples.geoTiff(40, 30, 0.5, (x, y) -> x < 9 ? 0xFFFFFF : 0x406000 + x * y));
          default -> Samples.members(format);
        };
    assertReadOrRefused(
        sound,
        format.hashCode(),
        file ->
            switch (format) {
              case "balloons", "samples" -> Samples.read(file, "kind: soil, columns: {value: pH}");
              case "tiles" -> Samples.read(file, "kind: index");
              case "polygons", "grid1", "grid2", "zones" ->
                  Samples.read(
                      file,
                      upload ->
                          ShapeReader.design(
                              upload,
                              new Task.ReadDesign(
                                  null,
                                  format.equals("grid2") ? "target rate: Urea" : null,
                                  false)));
              case "partfields", "wkb", "outlines" ->
                  Samples.read(
                      file, upload -> ShapeReader.boundary(upload, new Task.ReadBoundary(null)));
              default -> Samples.read(file, format.equals("geotiff") ? "kind: index" : "");
            });
  }

  static void assertReadOrRefused(
      Map<String, byte[]> sound, long seed, Function<byte[], Document> reader) throws IOException {
    List<String> names = sound.keySet().stream().sorted().toList();
    Random random = new Random(seed);
    int refused = 0;
    for (int round = 0; round < MUTATIONS; round++) {
      Map<String, byte[]> members = new TreeMap<>(sound);
      members.compute(
          names.get(random.nextInt(names.size())), (name, bytes) -> mutated(bytes, random));
      try {
        Document read = reader.apply(Samples.file(members));
        assertThat(read.summary().toString()).doesNotContain("NaN");
      } catch (InputException e) {
        assertThat(e.getMessage())
            .as("round %d", round)
            .startsWith("data.csv: ")
            .doesNotContain("Exception", "java.");
        refused++;
      }
    }
    assertThat(refused).isBetween(1, MUTATIONS - 1);
  }

  private static byte[] mutated(byte[] sound, Random random) {
    byte[] bytes = sound.clone();
    int at = random.nextInt(random.nextBoolean() ? bytes.length : Math.min(bytes.length, 200));
    switch (random.nextInt(5)) {
      case 0 -> bytes = Arrays.copyOf(bytes, at);
      case 1 -> bytes[at] ^= (byte) (1 << random.nextInt(8));
      case 2 ->
          Arrays.fill(
              bytes,
              at,
              Math.min(bytes.length, at + 4),
              (byte) (random.nextBoolean() ? 0x7F : 0xFF));
      case 3 -> Arrays.fill(bytes, at, Math.min(bytes.length, at + 4), (byte) 0);
      default ->
          System.arraycopy(
              sound, random.nextInt(bytes.length - at), bytes, at, Math.min(1, bytes.length - at));
    }
    return bytes;
  }

  @ParameterizedTest
  @ValueSource(strings = {"../a.csv", "/tmp/a.csv", "b/../../a.csv", "C:\\a.csv", "..\\a.csv"})
  void aZipThatLeadsOutOfItsFolderIsRefused(String name) throws IOException {
    assertRefused(Samples.zip(Map.of(name, new byte[1])), "outside its folder");
  }

  @ParameterizedTest
  @CsvSource({"100,more than its stated size", "-2,more than the limit of 2 GB"})
  void aZipThatUnpacksWithoutEndIsRefused(int statedSize, String cause) throws IOException {
    byte[] zip = Samples.zip(Map.of("a.csv", new byte[20_000_000]));
    ByteBuffer.wrap(zip)
        .order(ByteOrder.LITTLE_ENDIAN)
        .putInt(
            new String(zip, StandardCharsets.ISO_8859_1).lastIndexOf("PK\1\2") + 24, statedSize);
    assertRefused(zip, cause);
  }

  @Test
  void externalEntitiesAreRefusedInEveryXmlFormat(@TempDir Path folder) throws IOException {
    String doctype =
        "<?xml version=\"1.0\"?><!DOCTYPE a [<!ENTITY e SYSTEM \""
            + Files.writeString(folder.resolve("other.txt"), "other").toUri()
            + "\">]>";
    assertRefused(
        (doctype + "<kml><Placemark><name>&e;</name></Placemark></kml>").getBytes(UTF_8),
        "external entities");
    assertRefused(
        Samples.zip(
            Samples.text("TASKDATA.XML", doctype + "<ISO11783_TaskData>&e;</ISO11783_TaskData>")),
        "external entities");
    assertRefused(
        Samples.zip(Samples.text("xl/workbook.xml", doctype + "<workbook>&e;</workbook>")),
        "external entities");
  }

  @Test
  void tooManyRowsAreRefusedBeforeAnyIsParsed() throws Exception {
    assertRefused(
        ("lon,lat,value\n" + "x\n".repeat(Limits.RECORDS_PER_LAYER + 1000)).getBytes(UTF_8),
        "limit of 6,000,000 rows");
    Map<String, byte[]> members = Samples.members("shapefile");
    ByteBuffer.wrap(members.get("field/a.DBF")).putInt(4, -1);
    assertRefused(Samples.zip(members), "limit of 6,000,000 rows");
  }

  @Test
  void deepNestingIsRefused() throws IOException {
    assertRefused(("{\"features\":[" + "[".repeat(100_000)).getBytes(UTF_8), "nested too deeply");
    assertRefused(
        ("wkt;value\n" + "GEOMETRYCOLLECTION(".repeat(100_000) + ";1\n").getBytes(UTF_8),
        "damaged");
    assertRefused(
        Samples.zip(Samples.text("adapt.json", "{\"catalog\":" + "[".repeat(100_000))), "nest");
  }

  @Test
  void anImageThatClaimsToBeHugeIsRefusedAtOnce() {
    ByteBuffer image =
        ByteBuffer.allocate(64)
            .order(ByteOrder.LITTLE_ENDIAN)
            .put("II*\0".getBytes(UTF_8))
            .putInt(8)
            .putShort((short) 2);
    IntStream.of(256, 257)
        .forEach(
            tag -> image.putShort((short) tag).putShort((short) 4).putInt(1).putInt(1_000_000));
    assertRefused(image.array(), "past the limit of 2 billion samples");
  }
}
