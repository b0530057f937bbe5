package org.windrow.system;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Locale;
import java.util.stream.Collectors;
import java.util.stream.IntStream;

/** Yield files that are read and cleaned in a moment, for tests of how a field is changed. */
final class SmallHarvest {
  static final double IOWA = -93.6;
  static final double NEXT_FIELD = IOWA + 0.01;
  static final double MONTANA = -109.6;

  private SmallHarvest() {}

  /** On passes of 20 readings from {@code west}, with yields from 8 to 12 t/ha. */
  static Path write(Path file, double west, int readings) throws IOException {
    Files.createDirectories(file.getParent());
    return Files.writeString(
        file,
        IntStream.range(0, readings)
            .mapToObj(
                i ->
                    String.format(
                        Locale.ROOT,
                        "%.4f,%.4f,%d%n",
                        west + i % 20 * 1e-4,
                        42 + Math.floorDiv(i, 20) * 1e-4,
                        8 + i * 7 % 5))
            .collect(Collectors.joining("", "lon,lat,yield (t/ha)\n", "")));
  }
}
