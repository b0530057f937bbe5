package org.windrow.ingest.format;

import java.io.IOException;
import java.util.Collections;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.stream.IntStream;
import javax.imageio.plugins.tiff.BaselineTIFFTagSet;
import org.windrow.spatial.Stats;
import org.windrow.text.Decimals;

/** What a raster's bands mean, from the tags that GDAL writes or from its .aux.xml file. */
final class RasterBands {
  private static final int GDAL_METADATA = 42112;
  private static final int GDAL_NO_DATA = 42113;

  final int count;
  private final double[] scales;
  private final double[] offsets;
  final double[] noData;
  private final String[] descriptions;

  /** The band that says where the image is transparent; −1 if there is none. */
  final int alpha;

  /** Whether the first three bands are red, green and blue. */
  final boolean rgb;

  private RasterFill fill;

  RasterBands(TiffDirectory tags, int count, List<Xml> auxiliary) throws IOException {
    this.count = count;
    fill = RasterFill.none(count);
    scales = Stats.tabulate(count, band -> 1);
    offsets = new double[count];
    descriptions = Collections.nCopies(count, "").toArray(String[]::new);
    double marker = Decimals.parse(tags.text(GDAL_NO_DATA).strip()).orElse(Double.NaN);
    noData = Stats.tabulate(count, band -> marker);
    for (Xml item : Xml.inText(tags.text(GDAL_METADATA), "Item")) {
      int band = (int) Decimals.parse(item.attribute("sample")).orElse(-1);
      describe(band, item.attribute("role"), item);
    }
    for (Xml band : auxiliary.stream().flatMap(data -> data.find("PAMRasterBand")).toList()) {
      int number = (int) Decimals.parse(band.attribute("band")).orElse(0);
      band.children().forEach(item -> describe(number - 1, item.name(), item));
    }
    double[] extra = tags.numbers(BaselineTIFFTagSet.TAG_EXTRA_SAMPLES);
    alpha =
        IntStream.range(0, extra.length)
            .filter(k -> extra[k] > 0)
            .map(k -> count - extra.length + k)
            .filter(band -> band > 0)
            .findFirst()
            .orElse(-1);
    int colours = tags.number(BaselineTIFFTagSet.TAG_PHOTOMETRIC_INTERPRETATION, 1);
    rgb =
        (count == 3 || count == 4)
            && (colours == BaselineTIFFTagSet.PHOTOMETRIC_INTERPRETATION_RGB
                || tags.number(BaselineTIFFTagSet.TAG_BITS_PER_SAMPLE, 1) == 8);
  }

  private void describe(int band, String role, Xml item) {
    if (band < 0 || band >= count) {
      return;
    }
    String text = item.text().toString().strip();
    switch (role.toLowerCase(Locale.ROOT)) {
      case "scale" -> scales[band] = Double.parseDouble(text);
      case "offset" -> offsets[band] = Double.parseDouble(text);
      case "nodatavalue" -> noData[band] = Decimals.parse(text).orElse(Double.NaN);
      case "description" -> descriptions[band] = text;
      default -> {}
    }
  }

  void leaveOut(RasterFill untagged) {
    fill = untagged;
  }

  /** Whether the file itself says that a stored number is no measurement. */
  boolean isTagged(int band, double stored) {
    return !Double.isFinite(stored) || (float) stored == (float) noData[band];
  }

  /** The number that all of a pixel's bands hold; NaN if they differ. */
  double plain(double[] line, int at) {
    for (int band = 1; band < count; band++) {
      if (band != alpha && line[at + band] != line[at]) {
        return Double.NaN;
      }
    }
    return line[at];
  }

  /** Those of the bands, then that of the green-red index. */
  int columns() {
    return count + (rgb ? 1 : 0);
  }

  /** Each name with its column. A band goes by its number, and by its description too. */
  Map<String, Integer> names() {
    Map<String, Integer> names = new LinkedHashMap<>();
    IntStream.range(0, count)
        .forEach(band -> names.put(count == 1 ? "value" : "band " + (band + 1), band));
    if (count == 2 && alpha == 1) {
      names.put("value", 0);
    }
    if (rgb) {
      names.put("green-red", count);
    }
    IntStream.range(0, count)
        .filter(
            band ->
                !descriptions[band].isEmpty()
                    && new Header(List.copyOf(names.keySet())).find(descriptions[band]).isEmpty())
        .forEach(band -> names.put(descriptions[band], band));
    return names;
  }

  /** Gives a pixel's columns, with NaN for no data. Returns false if it has none at all. */
  boolean read(double[] line, int at, double[] columns) {
    if ((alpha >= 0 && line[at + alpha] == 0)
        || (fill.isAround(line[at]) && fill.isAround(plain(line, at)))) {
      return false;
    }
    int missing = 0;
    for (int band = 0; band < count; band++) {
      double stored = line[at + band];
      boolean none = isTagged(band, stored) || fill.isMarker(band, stored);
      missing += none && band != alpha && !(rgb && band > 2) ? 1 : 0;
      // In a picture one band may well equal the no-data value, so all three have to.
      columns[band] = none && !rgb ? Double.NaN : stored * scales[band] + offsets[band];
    }
    if (rgb) {
      columns[count] = (columns[1] - columns[0]) / (columns[1] + columns[0]);
      return missing < 3 && Double.isFinite(columns[count]);
    }
    return missing < count - (alpha < 0 ? 0 : 1);
  }
}
