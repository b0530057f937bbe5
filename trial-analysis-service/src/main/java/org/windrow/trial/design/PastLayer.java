package org.windrow.trial.design;

import static java.util.Objects.requireNonNull;

import java.util.List;
import java.util.Map;
import java.util.function.IntPredicate;
import org.jspecify.annotations.Nullable;
import org.windrow.fact.Fact;
import org.windrow.model.data.Document;
import org.windrow.model.data.Names;
import org.windrow.model.input.InputException;
import org.windrow.model.result.CleanedPoints;
import org.windrow.spatial.Stats;
import org.windrow.spatial.geometry.Crs;
import org.windrow.spatial.geometry.Points;

/** The kept points of an earlier layer, in the CRS of the plan or trial that leans on it. */
public record PastLayer(String id, Points points, double[] values, @Nullable String crop) {
  /** Those of some layers that have data. Takes the job's inputs by name. */
  public static List<PastLayer> of(List<String> ids, Map<String, Document> inputs, Crs crs) {
    return ids.stream()
        .filter(id -> inputs.containsKey(Names.cleaning(id)))
        .map(id -> of(id, requireNonNull(inputs.get(Names.cleaning(id))), crs))
        .toList();
  }

  private static PastLayer of(String id, Document cleaned, Crs crs) {
    CleanedPoints kept;
    try {
      kept = CleanedPoints.valuesOf(cleaned);
    } catch (InputException e) {
      throw e.at(Fact.of("plan.layer", "id", id));
    }
    Points points = Points.of(kept.table());
    if (!kept.summary().crs().equals(crs.name())) {
      points = crs.fromLonLat(Crs.named(kept.summary().crs()).toLonLat(points));
    }
    return new PastLayer(id, points, kept.values(), kept.summary().crop());
  }

  public PastLayer at(Points moved) {
    return new PastLayer(id, moved, values, crop);
  }

  public PastLayer where(IntPredicate kept) {
    int[] some = Stats.where(values.length, kept);
    return new PastLayer(id, points.select(some), Stats.select(values, some), crop);
  }
}
