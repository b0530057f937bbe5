package org.windrow.trial;

import java.util.Arrays;
import java.util.Map;
import java.util.stream.IntStream;
import org.windrow.model.Decimals;
import org.windrow.model.data.Document;
import org.windrow.model.data.Table;
import org.windrow.model.plan.Names;
import org.windrow.simulator.StripTrial;
import org.windrow.spatial.geometry.Points;

/** Simulated trials as the cleaning service would publish them. */
public final class Trials {
  private Trials() {}

  public static Document cleaned(Points points, double[] yields, String[] treatments) {
    int n = yields.length;
    return Document.of(
            Map.of("crs", StripTrial.CRS, "unit", "t/ha", "settings", Map.of("preset", "none")))
        .with(
            Names.POINTS,
            new Table(n)
                .with("row", IntStream.rangeClosed(1, n).toArray())
                .with("x", points.x())
                .with("y", points.y())
                .with("value", yields))
        .with(Names.ATTRIBUTES, new Table(n).with("rate", treatments));
  }

  public static Document cleaned(StripTrial trial) {
    return cleaned(
        trial.points(),
        trial.yields(),
        Arrays.stream(trial.rates()).mapToObj(Decimals::exact).toArray(String[]::new));
  }
}
