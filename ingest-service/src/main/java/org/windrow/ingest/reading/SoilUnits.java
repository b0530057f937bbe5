package org.windrow.ingest.reading;

import java.util.HashMap;
import java.util.Map;
import java.util.Optional;
import org.windrow.ingest.format.Header;

/** The units of soil tests and sensors, which convert to others of their family. */
final class SoilUnits {
  private static final String CONDUCTIVITY = "mS/m";

  private record Size(String family, double size) {}

  private static final Map<String, Size> SIZES = new HashMap<>();

  static {
    // A hand-held meter leaves out the centimetre of uS/cm and mS/cm.
    add(CONDUCTIVITY, 0.1, "us uscm umhocm umhoscm");
    add(CONDUCTIVITY, 1, "msm");
    add(CONDUCTIVITY, 100, "dsm ms mscm mmhocm mmhoscm");
    add("ppm", 0.001, "ppb ugkg");
    add("ppm", 1, "ppm mgkg ugg");
    add("ppm", 10, "mg100g");
    add("ppm", 1000, "gkg");
    add("ppm", 10_000, "% pct percent");
    add("mg/l", 1, "mgl mgdm3");
    add("mg/l", 1000, "gl gdm3");
    add("cmol/kg", 0.1, "mmolckg");
    add("cmol/kg", 1, "cmolkg cmolckg meq100g");
    add("cmol/l", 0.1, "mmolcdm3");
    add("cmol/l", 1, "cmolcdm3 cmoldm3");
  }

  private SoilUnits() {}

  private static void add(String family, double size, String spellings) {
    Vocabulary.words(spellings).forEach(letters -> SIZES.put(letters, new Size(family, size)));
  }

  private static Optional<Size> size(String text) {
    return Optional.ofNullable(
        SIZES.get(text.strip().equals("%") ? "%" : Header.plain(text).replace('\u03BC', 'u')));
  }

  static boolean isKnown(String text) {
    return size(text).isPresent();
  }

  static boolean isConductivity(String text) {
    return size(text).filter(size -> size.family().equals(CONDUCTIVITY)).isPresent();
  }

  /** NaN unless both are of one family. */
  static double factor(String from, String to) {
    return size(from)
        .flatMap(
            own ->
                size(to)
                    .filter(other -> other.family().equals(own.family()))
                    .map(other -> own.size() / other.size()))
        .orElse(Double.NaN);
  }
}
