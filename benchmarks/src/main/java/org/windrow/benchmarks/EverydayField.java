package org.windrow.benchmarks;

import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.windrow.cleaning.method.LayerCleaner;
import org.windrow.model.data.Document;
import org.windrow.model.data.Names;
import org.windrow.model.event.LiveReading;
import org.windrow.model.job.Task;
import org.windrow.simulator.Documents;
import org.windrow.simulator.EverydayTrial;
import org.windrow.simulator.StripTrial;

/** The description of a simulated everyday trial, and its layers through the default cleaning. */
public final class EverydayField {
  public static final int SEASONS = 4;
  public static final String NO_HISTORY = ", history: []";

  private EverydayField() {}

  /** The layer of a harvest, whose file has the same name. */
  public static String layer(int yearsAgo) {
    return yearsAgo == 0 ? "yield" : "past-" + yearsAgo;
  }

  /** With so many past seasons, and further settings of the trial. */
  public static String description(int seasons, String settings) {
    return IntStream.rangeClosed(0, seasons)
            .mapToObj(ago -> "{id: %1$s, file: %1$s.csv, crop: corn}".formatted(layer(ago)))
            .collect(Collectors.joining(", ", "layers: [", "]\n"))
        + "trials: [{id: t, layer: yield, treatment: treatment, prices: {grain: 200, input: 20}"
        + settings
        + "}]";
  }

  /** The past seasons, by the names of their results. */
  static Map<String, Document> past(EverydayTrial trial) {
    return IntStream.rangeClosed(1, SEASONS)
        .boxed()
        .collect(
            Collectors.toMap(
                ago -> Names.cleaning(layer(ago)), ago -> cleaned(ago, trial.past(ago))));
  }

  /** The same with the trial's own harvest. */
  static Map<String, Document> with(Map<String, Document> past, List<LiveReading> harvest) {
    Map<String, Document> layers = new HashMap<>(past);
    layers.put(Names.cleaning(layer(0)), cleaned(0, harvest));
    return layers;
  }

  private static Document cleaned(int yearsAgo, List<LiveReading> harvest) {
    return LayerCleaner.clean(
        Documents.task(
            description(SEASONS, ""), Names.cleaning(layer(yearsAgo)), Task.CleanLayer.class),
        Map.of(),
        harvest,
        StripTrial.CRS);
  }
}
