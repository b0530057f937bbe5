package org.windrow.dashboard.export;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.io.OutputStream;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.util.Arrays;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.TreeMap;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import java.util.zip.DeflaterOutputStream;
import org.apache.commons.text.StringEscapeUtils;
import org.locationtech.jts.geom.Envelope;
import org.windrow.model.data.Table;
import org.windrow.spatial.geometry.Points;
import org.windrow.text.Decimals;

/**
 * Writes cells as a tiled, deflated GeoTIFF with a band of 32-bit floats for each column of
 * numbers, which has its name and unit. Tiles with no cell share their bytes, so a field in distant
 * parts stays small.
 */
final class GeoTiffWriter {
  static final float NO_DATA = -9999;
  private static final int TILE = 256;
  private static final int HEADER_BYTES = 8;
  private static final int USER_DEFINED = 32767;

  private record Tag(int code, int type, int count, byte[] bytes) {
    static Tag shorts(int code, int... values) {
      ByteBuffer bytes = ByteBuffer.allocate(2 * values.length).order(ByteOrder.LITTLE_ENDIAN);
      Arrays.stream(values).forEach(value -> bytes.putShort((short) value));
      return new Tag(code, 3, values.length, bytes.array());
    }

    static Tag longs(int code, int... values) {
      ByteBuffer bytes = ByteBuffer.allocate(4 * values.length).order(ByteOrder.LITTLE_ENDIAN);
      bytes.asIntBuffer().put(values);
      return new Tag(code, 4, values.length, bytes.array());
    }

    static Tag doubles(int code, double... values) {
      ByteBuffer bytes = ByteBuffer.allocate(8 * values.length).order(ByteOrder.LITTLE_ENDIAN);
      bytes.asDoubleBuffer().put(values);
      return new Tag(code, 12, values.length, bytes.array());
    }

    static Tag text(int code, String text) {
      byte[] bytes = (text + "\0").getBytes(UTF_8);
      return new Tag(code, 2, bytes.length, bytes);
    }
  }

  private final Table cells;
  private final List<String> labels;
  private final double cellSize;
  private final String crs;
  private final List<String> bands;
  private final Points points;
  private final Envelope centres;
  private final int width;
  private final int height;

  /** Takes the name of the result's table of cells, without its extension. */
  GeoTiffWriter(StoredResult result, String table, ResultUnits system) {
    Table stored = result.table(table + ".csv");
    TableUnits units = new TableUnits(system, table);
    List<String> columns =
        stored.names().stream()
            .filter(name -> stored.hasNumbers(name) && !name.equals("x") && !name.equals("y"))
            .toList();
    cells = units.convert(stored.only(columns));
    bands = cells.names();
    labels = columns.stream().map(column -> units.unit(column).label()).toList();
    cellSize = result.cellSize();
    crs = result.crs();
    points = Points.of(stored);
    centres = points.envelope();
    width = steps(centres.getWidth()) + 1;
    height = steps(centres.getHeight()) + 1;
  }

  void write(OutputStream out) throws IOException {
    int across = (width + TILE - 1) / TILE;
    int tiles = across * ((height + TILE - 1) / TILE);
    Map<Integer, IntStream.Builder> members = new TreeMap<>();
    for (int cell = 0; cell < cells.rows(); cell++) {
      members
          .computeIfAbsent(
              row(cell) / TILE * across + column(cell) / TILE, tile -> IntStream.builder())
          .add(cell);
    }
    ByteArrayOutputStream data = new ByteArrayOutputStream();
    data.writeBytes(tile(new double[0], new int[0]));
    int[] offsets = new int[tiles * bands.size()];
    int[] sizes = new int[offsets.length];
    Arrays.fill(offsets, HEADER_BYTES);
    Arrays.fill(sizes, data.size());
    for (Map.Entry<Integer, IntStream.Builder> tile : members.entrySet()) {
      int[] held = tile.getValue().build().toArray();
      for (int band = 0; band < bands.size(); band++) {
        byte[] packed = tile(cells.column(bands.get(band)), held);
        offsets[band * tiles + tile.getKey()] = HEADER_BYTES + data.size();
        sizes[band * tiles + tile.getKey()] = packed.length;
        data.writeBytes(packed);
      }
    }
    data.writeBytes(new byte[data.size() % 2]);
    int directory = HEADER_BYTES + data.size();
    out.write(
        ByteBuffer.allocate(HEADER_BYTES)
            .order(ByteOrder.LITTLE_ENDIAN)
            .put("II".getBytes(UTF_8))
            .putShort((short) 42)
            .putInt(directory)
            .array());
    data.writeTo(out);
    writeDirectory(tags(offsets, sizes), directory, out);
  }

  private byte[] tile(double[] values, int[] held) throws IOException {
    float[] pixels = new float[TILE * TILE];
    Arrays.fill(pixels, NO_DATA);
    for (int cell : held) {
      if (Double.isFinite(values[cell])) {
        pixels[row(cell) % TILE * TILE + column(cell) % TILE] = (float) values[cell];
      }
    }
    ByteBuffer bytes = ByteBuffer.allocate(4 * pixels.length).order(ByteOrder.LITTLE_ENDIAN);
    bytes.asFloatBuffer().put(pixels);
    ByteArrayOutputStream packed = new ByteArrayOutputStream();
    try (OutputStream deflating = new DeflaterOutputStream(packed)) {
      deflating.write(bytes.array());
    }
    return packed.toByteArray();
  }

  private List<Tag> tags(int[] offsets, int[] sizes) {
    double left = centres.getMinX() - cellSize / 2;
    double top = centres.getMaxY() + cellSize / 2;
    return Stream.of(
            Tag.longs(256, width),
            Tag.longs(257, height),
            Tag.shorts(258, repeated(32, bands.size())), // bits a sample
            Tag.shorts(259, 8), // deflate
            Tag.shorts(262, 1), // black is zero
            Tag.shorts(277, bands.size()),
            Tag.shorts(284, 2), // a plane for each band
            Tag.shorts(322, TILE),
            Tag.shorts(323, TILE),
            Tag.longs(324, offsets),
            Tag.longs(325, sizes),
            Tag.shorts(338, repeated(0, bands.size() - 1)), // the further bands are not colours
            Tag.shorts(339, repeated(3, bands.size())), // floats
            Tag.doubles(33550, cellSize, cellSize, 0),
            Tag.doubles(33922, 0, 0, 0, left, top, 0),
            geoKeys(),
            Tag.text(42112, metadata()),
            Tag.text(42113, Decimals.exact(NO_DATA)))
        .filter(tag -> tag.count() > 0)
        .toList();
  }

  /** The model is projected, a pixel is an area, and the unit is the metre. */
  private Tag geoKeys() {
    int code =
        crs.startsWith("EPSG:") ? Integer.parseInt(crs.substring("EPSG:".length())) : USER_DEFINED;
    return code < USER_DEFINED
        ? Tag.shorts(34735, 1, 1, 0, 3, 1024, 0, 1, 1, 1025, 0, 1, 1, 3072, 0, 1, code)
        : Tag.shorts(34735, 1, 1, 0, 2, 1025, 0, 1, 1, 3076, 0, 1, 9001);
  }

  private String metadata() {
    StringBuilder xml = new StringBuilder("<GDALMetadata>");
    for (int band = 0; band < bands.size(); band++) {
      xml.append(item("description", band, bands.get(band)));
      xml.append(item("unittype", band, labels.get(band)));
    }
    return xml + "</GDALMetadata>";
  }

  /** GDAL unescapes an item's text twice. */
  private static String item(String role, int band, String text) {
    String escaped = StringEscapeUtils.escapeXml10(StringEscapeUtils.escapeXml10(text));
    return text.isEmpty()
        ? ""
        : String.format(
            Locale.ROOT,
            "<Item name=\"%S\" sample=\"%d\" role=\"%s\">%s</Item>",
            role,
            band,
            role,
            escaped);
  }

  private static void writeDirectory(List<Tag> tags, int start, OutputStream out)
      throws IOException {
    ByteBuffer entries =
        ByteBuffer.allocate(2 + 12 * tags.size() + 4)
            .order(ByteOrder.LITTLE_ENDIAN)
            .putShort((short) tags.size());
    ByteArrayOutputStream values = new ByteArrayOutputStream();
    for (Tag tag : tags) {
      entries.putShort((short) tag.code()).putShort((short) tag.type()).putInt(tag.count());
      if (tag.bytes().length <= 4) {
        entries.put(Arrays.copyOf(tag.bytes(), 4));
      } else {
        entries.putInt(start + entries.capacity() + values.size());
        values.writeBytes(tag.bytes());
        values.writeBytes(new byte[values.size() % 2]);
      }
    }
    out.write(entries.array());
    values.writeTo(out);
  }

  private int column(int cell) {
    return steps(points.x()[cell] - centres.getMinX());
  }

  private int row(int cell) {
    return steps(centres.getMaxY() - points.y()[cell]);
  }

  private int steps(double metres) {
    return (int) Math.round(metres / cellSize);
  }

  private static int[] repeated(int value, int times) {
    return IntStream.generate(() -> value).limit(times).toArray();
  }
}
