package org.windrow.model.field;

import static java.util.Objects.requireNonNullElse;

import org.jspecify.annotations.Nullable;
import org.windrow.quantity.Measured;
import org.windrow.quantity.Quantity;
import org.windrow.text.Labelled;

/**
 * Which points count as neighbours in Moran's I and Geary's C.
 *
 * @param radius of a distance band, in metres
 * @param neighbours of each point in the graph {@code nearest}
 */
public record AutocorrelationSettings(
    Graph graph,
    Weights weights,
    @Measured("m") @Nullable Quantity radius,
    @Nullable Integer neighbours,
    @Nullable Integer permutations) {
  public static final AutocorrelationSettings DEFAULT =
      new AutocorrelationSettings(Graph.DISTANCE_BAND, Weights.BINARY, null, null, null);

  /** A rule that links points. */
  public enum Graph implements Labelled {
    DISTANCE_BAND,
    NEAREST,
    DELAUNAY,
    GABRIEL
  }

  /** The weight of a link. */
  public enum Weights implements Labelled {
    BINARY,
    INVERSE_DISTANCE
  }

  public AutocorrelationSettings {
    graph = requireNonNullElse(graph, neighbours == null ? Graph.DISTANCE_BAND : Graph.NEAREST);
    weights = requireNonNullElse(weights, Weights.BINARY);
  }
}
