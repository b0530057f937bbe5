package org.windrow.ingest.reading;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.within;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.Random;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;
import org.windrow.model.data.Names;
import org.windrow.model.data.Table;
import org.windrow.text.Decimals;

/** GDAL writes one image with each option, and it reads as GDAL reads it back. */
@Tag("slow")
class GdalRastersTest {
  private static final int WIDTH = 70;
  private static final int HEIGHT = 45;
  private static final String THREE_BANDS =
      "-b 1 -b 1 -b 1 -scale_1 0 250 0 250 -scale_2 0 250 250 20 -scale_3 0 250 90 120 -a_nodata"
          + " none -ot Byte ";

  @TempDir Path folder;

  private void translate(String options) throws IOException {
    Random random = new Random(1);
    Files.writeString(
        folder.resolve("in.asc"),
        "ncols 70\nnrows 45\nxllcorner 450000\nyllcorner 4650000\ncellsize 2\nNODATA_value 0\n"
            + IntStream.range(0, WIDTH * HEIGHT)
                .mapToObj(
                    k ->
                        k % WIDTH < 17 && k / WIDTH < 17
                            ? "0"
                            : String.valueOf(
                                20 + 2 * (k % WIDTH) + k / WIDTH + 9 * random.nextFloat()))
                .collect(Collectors.joining(" ")));
    Gdal.run(
        folder,
        "",
        "gdal_translate "
            + (options.contains("-a_srs") ? "" : "-a_srs EPSG:32615 ")
            + options
            + " in.asc out.tif");
  }

  /** The x, y and value of each pixel. */
  private List<double[]> byGdal(String band) throws IOException {
    return Gdal.run(
            folder,
            "",
            "gdal_translate -q -of XYZ -unscale -ot Float32 -b " + band + " out.tif /vsistdout/")
        .lines()
        .map(
            line ->
                Arrays.stream(line.split(" ", -1))
                    .mapToDouble(word -> Decimals.parse(word).orElse(Double.NaN))
                    .toArray())
        .toList();
  }

  private void assertAsGdalReadsIt(String column, int band, double tolerance) throws IOException {
    List<double[]> pixels = byGdal(String.valueOf(band));
    List<double[]> mask = byGdal("mask," + band);
    List<double[]> shown =
        IntStream.range(0, pixels.size())
            .filter(k -> mask.get(k)[2] > 0)
            .mapToObj(pixels::get)
            .toList();

    Table read =
        Samples.read(
                Gdal.written(folder),
                "kind: index, resolution: 0.1, columns: {value: " + column + "}")
            .table(Names.READINGS);

    assertThat(read.column("value"))
        .containsExactly(
            shown.stream().mapToDouble(pixel -> pixel[2]).toArray(), within(tolerance));
    assertThat(read.column("x"))
        .containsExactly(shown.stream().mapToDouble(pixel -> pixel[0]).toArray(), within(1e-3));
    assertThat(read.column("y"))
        .containsExactly(shown.stream().mapToDouble(pixel -> pixel[1]).toArray(), within(1e-3));
  }

  @ParameterizedTest
  @ValueSource(
      strings = {
        "-ot Float32",
        "-co BIGTIFF=YES -co ENDIANNESS=BIG -ot Float64",
        "-co COMPRESS=LZW",
        "-co COMPRESS=PACKBITS -ot Byte",
        "-co COMPRESS=LZMA",
        "-co COMPRESS=ZSTD -co ZSTD_LEVEL=22 -co PREDICTOR=2",
        "-co COMPRESS=LZW -co PREDICTOR=3",
        "-co COMPRESS=DEFLATE -co PREDICTOR=3 -ot Float64 -co TILED=YES -co BLOCKXSIZE=16 -co"
            + " BLOCKYSIZE=32",
        "-co COMPRESS=DEFLATE -co PREDICTOR=2 -ot Int16 -co ENDIANNESS=BIG -a_scale 0.0001"
            + " -a_offset -0.2",
        "-co COMPRESS=LZW -co PREDICTOR=2 -ot Byte",
        "-co COMPRESS=ZSTD -co PREDICTOR=2 -ot UInt32",
        "-ot Int32 -scale 0 250 0 -250000",
        "-ot UInt16 -scale 0 250 0 65000",
        "-ot UInt16 -co NBITS=12",
        "-ot Float32 -co NBITS=16",
        "-of COG -co COMPRESS=ZSTD -co PREDICTOR=YES -co BIGTIFF=YES",
        "-co TILED=YES -co BLOCKXSIZE=16 -co BLOCKYSIZE=16 -co SPARSE_OK=TRUE",
        "-mo AREA_OR_POINT=Point",
        "-a_nodata none -mask mask --config GDAL_TIFF_INTERNAL_MASK YES",
        "-a_nodata none -mask mask --config GDAL_TIFF_INTERNAL_MASK NO",
        "-a_nodata none -b 1 -b mask -co ALPHA=YES -ot UInt16",
        "-co PROFILE=BASELINE -co TFW=YES -a_scale 0.5",
        "-co PROFILE=GeoTIFF -a_offset 3"
      })
  void oneBand(String options) throws IOException {
    translate(options);
    assertAsGdalReadsIt("value", 1, 1e-4);
  }

  @ParameterizedTest
  @CsvSource({
    "-co INTERLEAVE=BAND -co COMPRESS=LZW -co PREDICTOR=2, 0",
    "-co COMPRESS=DEFLATE -co PREDICTOR=2 -b 1 -scale_4 0 1 0 255 -co PHOTOMETRIC=RGB -co"
        + " ALPHA=YES, 0",
    "-b 1 -co ALPHA=UNSPECIFIED -co PHOTOMETRIC=RGB, 0",
    "-ot Float32 -co COMPRESS=ZSTD -co PREDICTOR=3, 0.0001",
    "-co COMPRESS=JPEG, 1",
    "-co COMPRESS=JPEG -co PHOTOMETRIC=YCBCR -co TILED=YES -mask mask --config"
        + " GDAL_TIFF_INTERNAL_MASK YES, 3",
    "-co COMPRESS=WEBP -co WEBP_LOSSLESS=YES -b 1 -scale_4 0 1 0 255 -co PHOTOMETRIC=RGB -co"
        + " ALPHA=YES, 0"
  })
  void severalBands(String options, double tolerance) throws IOException {
    // Black counts as no data in a picture, so the corner is left out unless it is masked.
    translate(
        THREE_BANDS
            + (options.matches(".*(mask|ALPHA=YES).*") ? "" : "-srcwin 24 0 46 45 ")
            + options);
    assertAsGdalReadsIt("band 2", 2, tolerance);
  }

  @ParameterizedTest
  @ValueSource(
      strings = {
        "+proj=utm +zone=15 +ellps=GRS80",
        "+proj=utm +zone=33 +south +ellps=intl +towgs84=-87,-98,-121",
        "+proj=tmerc +lon_0=10 +x_0=400000 +datum=WGS84",
        "+proj=lcc +lat_1=41 +lat_2=43 +lat_0=30 +lon_0=-93 +y_0=9000000 +datum=NAD83 +units=us-ft",
        "+proj=aea +lat_1=29 +lat_2=45 +lat_0=3 +lon_0=-96 +datum=WGS84",
        "+proj=laea +lat_0=12 +lon_0=10 +ellps=GRS80"
      })
  void aCrsWithNoCode(String definition) throws IOException {
    Files.writeString(folder.resolve("crs.txt"), definition);
    translate("-a_srs crs.txt -a_nodata none");
    String[] corner =
        Gdal.run(folder, "0.5 0.5", "gdaltransform -t_srs EPSG:4326 out.tif").split(" ", -1);

    Table read =
        Samples.read(Gdal.written(folder), "kind: index, resolution: 0.1, noData: none")
            .table(Names.READINGS);

    assertThat(
            Gdal.metresBetween(
                Double.parseDouble(corner[0]),
                Double.parseDouble(corner[1]),
                read.column("lon")[0],
                read.column("lat")[0]))
        .isLessThan(0.1);
  }

  @Test
  void aCompressionThatIsNotReadIsNamed() throws IOException {
    translate("-co COMPRESS=LERC");
    assertThatThrownBy(() -> Samples.read(Gdal.written(folder), "kind: index"))
        .hasMessageContaining("(LERC) is not supported; export it with");
  }

  @ParameterizedTest
  @ValueSource(
      strings = {
        "-co COMPRESS=LZW -co PREDICTOR=3 -co BIGTIFF=YES",
        "-co COMPRESS=PACKBITS -co TILED=YES -co BLOCKXSIZE=16 -co BLOCKYSIZE=16 -a_scale 2",
        "-of COG -co COMPRESS=ZSTD -co BLOCKSIZE=128 -mask mask"
      })
  void aMutatedImageIsReadOrRefusedWithACause(String options) throws IOException {
    translate("-srcwin 10 10 20 20 " + options);
    DamagedFilesTest.assertReadOrRefused(
        Map.of("a.tif", Gdal.written(folder)),
        options.length(),
        file -> Samples.read(file, "kind: index"));
  }
}
