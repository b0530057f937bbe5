package org.windrow.trial.design;

import java.util.Arrays;
import java.util.Optional;
import java.util.function.Function;
import java.util.stream.Stream;
import org.windrow.model.data.Document;
import org.windrow.spatial.geometry.Crs;
import org.windrow.spatial.geometry.Points;
import org.windrow.spatial.geometry.ZoneMap;

/** The zones of a trial: from a column, or drawn on other layers than its own yield. */
public record TrialZones(Function<Points, String[]> at, String[] ofPoints) {
  /** A position outside every zone gets an empty name. */
  public static Optional<TrialZones> of(
      TrialPoints trial, Optional<Document> drawn, double cellSize) {
    if (trial.table().hasTexts("zone")) {
      String[] zones = trial.table().textsOrEmpty("zone");
      return Optional.of(
          new TrialZones(
              targets ->
                  Arrays.stream(trial.points().nearestTo(targets))
                      .mapToObj(i -> zones[i])
                      .toArray(String[]::new),
              zones));
    }
    return drawn.map(
        document -> {
          ZoneMap map = ZoneMap.of(document, cellSize);
          Crs.shared(Stream.of(map.summary().crs(), trial.layout().crs()));
          Function<Points, String[]> at =
              targets ->
                  Arrays.stream(map.zonesOf(targets))
                      .mapToObj(zone -> zone == 0 ? "" : String.valueOf(zone))
                      .toArray(String[]::new);
          return new TrialZones(at, at.apply(trial.points()));
        });
  }
}
