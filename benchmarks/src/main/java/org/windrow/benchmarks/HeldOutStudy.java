package org.windrow.benchmarks;

import java.io.IOException;
import java.io.InputStream;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.function.Function;
import java.util.stream.IntStream;
import org.windrow.geostat.method.LayerMapper;
import org.windrow.spatial.Stats;
import org.windrow.spatial.geometry.Points;

/** The default map's error on held-out readings of a cleaned layer, beside that of gstat. */
final class HeldOutStudy {
  private static final int FOLDS = 5;

  private HeldOutStudy() {}

  /** Takes a points.csv as {@code analyze} writes it. */
  static void run(Path file, Path scratch) throws IOException {
    List<String[]> lines =
        Files.readAllLines(file).stream().map(line -> line.split(",", -1)).toList();
    List<String> header = List.of(lines.get(0));
    List<String[]> kept =
        lines.stream()
            .skip(1)
            .filter(cells -> cells[header.indexOf("removedBy")].isEmpty())
            .toList();
    Function<String, double[]> column =
        name ->
            kept.stream()
                .mapToDouble(cells -> Double.parseDouble(cells[header.indexOf(name)]))
                .toArray();
    Points points = new Points(column.apply("x"), column.apply("y"));
    double[] values = column.apply("value");
    for (int run : new int[] {1, 10, 50}) {
      int[] order = Stats.shuffled(values.length / run + 1, run);
      int[] folds = IntStream.range(0, values.length).map(i -> order[i / run] % FOLDS).toArray();
      List<String> rows = new ArrayList<>(List.of("x,y,value,fold"));
      for (int i = 0; i < values.length; i++) {
        rows.add(points.x()[i] + "," + points.y()[i] + "," + values[i] + "," + folds[i]);
      }
      Path input = Files.write(scratch.resolve("folds.csv"), rows);
      System.out.printf(
          "%,d readings, held out in runs of %2d: RMSE %.4f, gstat %s%n",
          values.length, run, rmse(points, values, folds), gstat(input));
    }
  }

  private static double rmse(Points points, double[] values, int[] folds) {
    double squares = 0;
    for (int fold : IntStream.range(0, FOLDS).toArray()) {
      int[] known = Stats.where(folds.length, i -> folds[i] != fold);
      int[] hidden = Stats.where(folds.length, i -> folds[i] == fold);
      double[] predicted =
          LayerMapper.predictOnDefaults(
              points.select(known), Stats.select(values, known), points.select(hidden));
      squares +=
          IntStream.range(0, hidden.length)
              .mapToDouble(k -> Math.pow(predicted[k] - values[hidden[k]], 2))
              .sum();
    }
    return Math.sqrt(squares / values.length);
  }

  private static String gstat(Path input) {
    try (InputStream output =
        new ProcessBuilder("Rscript", "benchmarks/held-out.R", input.toString())
            .redirectError(ProcessBuilder.Redirect.INHERIT)
            .start()
            .getInputStream()) {
      return new String(output.readAllBytes(), StandardCharsets.UTF_8).strip();
    } catch (IOException e) {
      return "skipped: Rscript is not installed";
    }
  }
}
