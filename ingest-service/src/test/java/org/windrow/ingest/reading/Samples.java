package org.windrow.ingest.reading;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.awt.image.BufferedImage;
import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.sql.Connection;
import java.sql.DriverManager;
import java.sql.Statement;
import java.time.LocalDateTime;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import java.util.function.Function;
import java.util.function.IntBinaryOperator;
import java.util.function.IntFunction;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.zip.ZipEntry;
import java.util.zip.ZipOutputStream;
import javax.imageio.IIOImage;
import javax.imageio.ImageIO;
import javax.imageio.ImageTypeSpecifier;
import javax.imageio.ImageWriter;
import javax.imageio.plugins.tiff.GeoTIFFTagSet;
import javax.imageio.plugins.tiff.TIFFDirectory;
import javax.imageio.plugins.tiff.TIFFField;
import javax.imageio.plugins.tiff.TIFFTag;
import javax.imageio.stream.MemoryCacheImageOutputStream;
import org.locationtech.jts.geom.Coordinate;
import org.locationtech.jts.geom.GeometryFactory;
import org.locationtech.jts.io.WKBWriter;
import org.windrow.fact.Fact;
import org.windrow.ingest.format.Upload;
import org.windrow.model.data.Document;
import org.windrow.model.data.Names;
import org.windrow.model.field.DescriptionReader;
import org.windrow.model.field.FieldDescription;
import org.windrow.model.job.JobGraph;
import org.windrow.model.job.Task;
import org.windrow.model.runtime.ScratchFolder;
import org.windrow.spatial.Stats;
import org.windrow.spatial.geometry.Crs;
import org.windrow.spatial.geometry.Points;
import org.windrow.text.Decimals;
import org.windrow.wording.Wording;

/** One short pass of a harvest, written in each format from that format's specification. */
final class Samples {
  static final int SIZE = 30;
  static final double LON = -93.6;
  static final String UTM_PRJ =
      "PROJCS[\"WGS_1984_UTM_Zone_15N\",GEOGCS[\"GCS_WGS_1984\",DATUM[\"D_WGS_1984\",SPHEROID[\"WGS_1984\",6378137,298.257223563]],UNIT[\"Degree\",0.0174532925]],PROJECTION[\"Transverse_Mercator\"],"
          + "PARAMETER[\"central_meridian\",-93],PARAMETER[\"scale_factor\",0.9996],PARAMETER[\"false_easting\",500000],PARAMETER[\"false_northing\",0],UNIT[\"Meter\",1]]";

  private Samples() {}

  /** Two metres further north each second. */
  static double lat(int i) {
    return (42_000_000 + 18 * i) / 1e6;
  }

  static double tonnes(int i) {
    return 8 + i / 4.0;
  }

  static String each(String separator, IntFunction<String> row) {
    return IntStream.range(0, SIZE).mapToObj(row).collect(Collectors.joining(separator));
  }

  /** The files of each format, by name. */
  static Map<String, byte[]> members(String format) throws Exception {
    return switch (format) {
      case "csv" ->
          text(
              "a.csv",
              "lon;lat;Yield (t/ha);Time\n"
                  + each(
                      "\n",
                      i -> "%s;%s;%s;14.10.2025 15:00:%02d".formatted(LON, lat(i), tonnes(i), i)));
      case "agleader" ->
          text(
              "a.txt",
              each(
                  "\n",
                  i ->
                      "%s,%s,10,%d,1,78.74,240,15,%d,1,%d,\"F1: A\",\"L1: \",\"Corn\""
                          .formatted(
                              LON, lat(i), 1_760_454_000 + i, i < 3 ? 32 : 33, i < 3 ? 0 : 77)));
      case "geojson" ->
          text(
              "a.geojson",
              "{\"features\":["
                  + each(
                      ",",
                      i ->
                          "{\"type\":\"Feature\",\"properties\":{\"yield_t_ha\":%s},\"geometry\":{\"type\":\"Point\",\"coordinates\":[%s,%s,300]}}"
                              .formatted(tonnes(i), LON, lat(i)))
                  + "],\"type\":\"FeatureCollection\"}");
      case "kml" ->
          text(
              "doc.kml",
              "<?xml version=\"1.0\"?><kml xmlns=\"http://www.opengis.net/kml/2.2\"><Document>"
                  + each(
                      "",
                      i ->
                          "<Placemark><ExtendedData><Data name=\"Yield (t/ha)\"><value>%s</value></Data></ExtendedData><Point><coordinates>%s,%s,0</coordinates></Point></Placemark>"
                              .formatted(tonnes(i), LON, lat(i)))
                  + "</Document></kml>");
      case "shapefile" -> points(List.of("Yield_t_ha"), i -> List.of(String.valueOf(tonnes(i))));
      case "isoxml" -> taskData("");
      case "sections" -> TaskDataTest.planter();
      case "partfields" -> text("TASKDATA.XML", BoundariesTest.partfields());
      case "geojsonl" ->
          text(
              "a.geojsonl",
              each(
                  "\n",
                  i ->
                      "{\"properties\":{\"yield_t_ha\":%s},\"geometry\":{\"type\":\"Point\",\"coordinates\":[%s,%s]}}"
                          .formatted(tonnes(i), LON, lat(i))));
      case "wkt" ->
          text(
              "a.csv",
              "WKT;yield_t_ha\n"
                  + each("\n", i -> "POINT (%s %s);%s".formatted(LON, lat(i), tonnes(i))));
      case "degrees" ->
          text(
              "a.csv",
              "lon;lat;yield_t_ha\n"
                  + each(
                      "\n",
                      i ->
                          "93°36'0.0\"W;N 42 %s;%s"
                              .formatted(Decimals.exact(60 * (lat(i) - 42) + 1), tonnes(i))));
      case "parquet" -> Map.of("a.parquet", AdaptTest.parquet(1, "yield_kg_ha"));
      case "adapt" -> AdaptTest.data();
      case "xlsx" -> Map.of("a.xlsx", workbook());
      case "gpkg" -> Map.of("a.gpkg", geoPackage());
      default -> Map.of("a.tif", geoTiff(12, 8, 0.25, (x, y) -> 0x406000 + x));
    };
  }

  /** One file: the only member, or a zip of them. */
  static byte[] file(Map<String, byte[]> members) throws IOException {
    return members.size() == 1 ? members.values().iterator().next() : zip(members);
  }

  static Map<String, byte[]> text(String name, String content) {
    return Map.of(name, content.getBytes(UTF_8));
  }

  static byte[] zip(Map<String, byte[]> members) throws IOException {
    ByteArrayOutputStream bytes = new ByteArrayOutputStream();
    try (ZipOutputStream zip = new ZipOutputStream(bytes)) {
      for (Map.Entry<String, byte[]> member : new TreeMap<>(members).entrySet()) {
        zip.putNextEntry(new ZipEntry(member.getKey()));
        zip.write(member.getValue());
      }
    }
    return bytes.toByteArray();
  }

  private static ByteBuffer buffer() {
    return ByteBuffer.allocate(1 << 16).order(ByteOrder.LITTLE_ENDIAN);
  }

  private static byte[] written(ByteBuffer buffer) {
    byte[] bytes = new byte[buffer.position()];
    buffer.get(0, bytes);
    return bytes;
  }

  /** A PointZ shapefile in UTM. */
  static Map<String, byte[]> points(List<String> columns, IntFunction<List<String>> cells) {
    Points utm =
        Crs.named("EPSG:32615")
            .fromLonLat(
                new Points(Stats.tabulate(SIZE, i -> LON), Stats.tabulate(SIZE, Samples::lat)));
    return shapefile(
        IntStream.range(0, SIZE)
            .mapToObj(
                i ->
                    written(
                        buffer()
                            .putInt(11)
                            .putDouble(utm.x()[i])
                            .putDouble(utm.y()[i])
                            .putDouble(300)
                            .putDouble(0)))
            .toList(),
        columns,
        cells);
  }

  /** A polygon record, from rings of x and y in turn. */
  static byte[] polygon(double[]... rings) {
    ByteBuffer record =
        buffer()
            .putInt(5)
            .put(new byte[32])
            .putInt(rings.length)
            .putInt(Arrays.stream(rings).mapToInt(ring -> ring.length / 2).sum());
    IntStream.range(0, rings.length)
        .forEach(
            part ->
                record.putInt(
                    Arrays.stream(rings, 0, part).mapToInt(ring -> ring.length / 2).sum()));
    Arrays.stream(rings).flatMapToDouble(Arrays::stream).forEach(record::putDouble);
    return written(record);
  }

  static Map<String, byte[]> shapefile(
      List<byte[]> shapes, List<String> columns, IntFunction<List<String>> cells) {
    ByteBuffer shp = buffer().order(ByteOrder.BIG_ENDIAN).putInt(9994).put(new byte[96]);
    shapes.forEach(shape -> shp.putInt(0).putInt(shape.length / 2).put(shape));
    ByteBuffer dbf =
        buffer()
            .putInt(3)
            .putInt(shapes.size())
            .putShort((short) (33 + 32 * columns.size()))
            .putShort((short) (1 + 30 * columns.size()))
            .put(new byte[20]);
    columns.forEach(
        name ->
            dbf.put(Arrays.copyOf(name.getBytes(UTF_8), 11))
                .put((byte) 'C')
                .putInt(0)
                .put((byte) 30)
                .put(new byte[15]));
    dbf.put((byte) '\r');
    for (int i = 0; i < shapes.size(); i++) {
      dbf.put(
          (" " + cells.apply(i).stream().map("%-30s"::formatted).collect(Collectors.joining()))
              .getBytes(StandardCharsets.ISO_8859_1));
    }
    return new TreeMap<>(
        Map.of(
            "field/a.shp",
            written(shp),
            "field/a.DBF",
            written(dbf),
            "field/a.prj",
            UTM_PRJ.getBytes(UTF_8),
            "__MACOSX/field/._a.shp",
            new byte[8]));
  }

  /** Task data whose width is logged once, and whose last record has no fix. */
  static Map<String, byte[]> taskData(String moreTasks) {
    ByteBuffer log = buffer();
    for (int i = 0; i <= SIZE; i++) {
      log.putInt(54_000_000 + 1000 * i)
          .putShort((short) 16_723)
          .putInt((int) Math.round(1e7 * lat(i)))
          .putInt((int) (1e7 * LON))
          .put((byte) (i < SIZE ? 15 : 0))
          .put((byte) (i == 0 ? 2 : 1));
      if (i == 0) {
        log.put((byte) 0).putInt(9000);
      }
      log.put((byte) 1).putInt((int) (1e5 * tonnes(i)));
    }
    return Map.of(
        "TASKDATA/TASKDATA.XML",
        "<ISO11783_TaskData><DVC A=\"DVC-1\"><DET A=\"DET-1\"/></DVC><PDT A=\"PDT1\" B=\"Winter Weizen\"/><XFR A=\"TSK00001\"/>%s</ISO11783_TaskData>"
            .formatted(moreTasks)
            .getBytes(UTF_8),
        "TASKDATA/TSK00001.XML",
        "<XFC><TSK A=\"TSK1\" B=\"North\"><PAN A=\"PDT1\"/><TLG A=\"TLG00001\"/></TSK></XFC>"
            .getBytes(UTF_8),
        "TASKDATA/TLG00001.xml",
        "<TIM A=\"\" D=\"4\"><PTN A=\"\" B=\"\" C=\"300\" D=\"\"/><DLV A=\"0043\" B=\"\" C=\"DET-1\"/><DLV A=\"0054\" B=\"\" C=\"DET-1\"/></TIM>"
            .getBytes(UTF_8),
        "TASKDATA/TLG00001.BIN",
        written(log));
  }

  private static byte[] workbook() throws IOException {
    ByteArrayOutputStream bytes = new ByteArrayOutputStream();
    try (org.dhatim.fastexcel.Workbook book =
        new org.dhatim.fastexcel.Workbook(bytes, "test", "1.0")) {
      book.newWorksheet("Notes").value(0, 0, "Harvest 2025");
      org.dhatim.fastexcel.Worksheet sheet = book.newWorksheet("Data");
      sheet.value(0, 0, "North field");
      List<String> names = List.of("Longitude", "Latitude", "Rendement (q/ha)", "Heure");
      names.forEach(name -> sheet.value(2, names.indexOf(name), name));
      for (int i = 0; i < SIZE; i++) {
        sheet.value(3 + i, 0, LON);
        sheet.value(3 + i, 1, lat(i));
        sheet.value(3 + i, 2, 10 * tonnes(i));
        sheet.value(3 + i, 3, LocalDateTime.of(2025, 10, 14, 15, 0, i));
        sheet.style(3 + i, 3).format("dd/mm/yyyy hh:mm:ss").set();
      }
    }
    return bytes.toByteArray();
  }

  private static byte[] geoPackage() throws Exception {
    try (ScratchFolder scratch = ScratchFolder.create()) {
      Path file = scratch.newFile();
      try (Connection database = DriverManager.getConnection("jdbc:sqlite:" + file);
          Statement statement = database.createStatement()) {
        statement.executeUpdate(
            "PRAGMA page_size = 512; CREATE TABLE gpkg_spatial_ref_sys (srs_id, organization,"
                + " organization_coordsys_id, definition); INSERT INTO gpkg_spatial_ref_sys VALUES"
                + " (7, 'epsg', 4326, '');CREATE TABLE gpkg_geometry_columns (table_name,"
                + " column_name, srs_id); INSERT INTO gpkg_geometry_columns VALUES ('my \"yield\"',"
                + " 'geom', 7); CREATE TABLE \"my \"\"yield\"\"\" (geom, \"Rinde kg/ha\");"
                + each(
                    "",
                    i ->
                        "INSERT INTO \"my \"\"yield\"\"\" VALUES (x'4750000107000000%s', %s);"
                            .formatted(
                                WKBWriter.toHex(
                                    new WKBWriter()
                                        .write(
                                            new GeometryFactory()
                                                .createPoint(new Coordinate(LON, lat(i))))),
                                1000 * tonnes(i))));
      }
      return Files.readAllBytes(file);
    }
  }

  /** An RGB image whose north-west corner is at (450000, 4650000) in UTM zone 15. */
  static byte[] geoTiff(int width, int height, double pixelMetres, IntBinaryOperator rgb)
      throws IOException {
    BufferedImage image = new BufferedImage(width, height, BufferedImage.TYPE_3BYTE_BGR);
    IntStream.range(0, width * height)
        .forEach(k -> image.setRGB(k % width, k / width, rgb.applyAsInt(k % width, k / width)));
    ImageWriter writer = ImageIO.getImageWritersByFormatName("tiff").next();
    TIFFDirectory tags =
        TIFFDirectory.createFromMetadata(
            writer.getDefaultImageMetadata(
                new ImageTypeSpecifier(image), writer.getDefaultWriteParam()));
    GeoTIFFTagSet geo = GeoTIFFTagSet.getInstance();
    tags.addTagSet(geo);
    tags.addTIFFField(
        new TIFFField(
            geo.getTag(GeoTIFFTagSet.TAG_MODEL_PIXEL_SCALE),
            TIFFTag.TIFF_DOUBLE,
            3,
            new double[] {pixelMetres, pixelMetres, 0}));
    tags.addTIFFField(
        new TIFFField(
            geo.getTag(GeoTIFFTagSet.TAG_MODEL_TIE_POINT),
            TIFFTag.TIFF_DOUBLE,
            6,
            new double[] {0, 0, 0, 450_000, 4_650_000, 0}));
    tags.addTIFFField(
        new TIFFField(
            geo.getTag(GeoTIFFTagSet.TAG_GEO_KEY_DIRECTORY),
            TIFFTag.TIFF_SHORT,
            12,
            new char[] {1, 1, 0, 2, 1024, 0, 1, 1, 3072, 0, 1, 32615}));
    ByteArrayOutputStream bytes = new ByteArrayOutputStream();
    try (MemoryCacheImageOutputStream out = new MemoryCacheImageOutputStream(bytes)) {
      writer.setOutput(out);
      writer.write(
          null, new IIOImage(image, null, tags.getAsMetadata()), writer.getDefaultWriteParam());
    }
    return bytes.toByteArray();
  }

  /** Reads a file as a layer with the given settings, on which a trial has the rate N. */
  static Document read(byte[] file, String settings) {
    FieldDescription field =
        DescriptionReader.read(
            ("id: f\ntrials: [{id: t, layer: a, rate: N}]\nlayers: [{id: a, " + settings + "}]")
                .getBytes(UTF_8),
            null);
    return read(
        file,
        upload ->
            LayerReader.read(
                upload,
                (Task.ReadLayer)
                    new JobGraph(field).job(Names.readings("a")).orElseThrow().task()));
  }

  static Document read(byte[] file, Function<Upload, Document> reader) {
    try (ScratchFolder scratch = ScratchFolder.create()) {
      return reader.apply(new Upload("data.csv", Files.write(scratch.newFile(), file)));
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
  }

  static List<String> said(List<Fact> facts) {
    return facts.stream().map(Wording.DEFAULT::say).toList();
  }
}
