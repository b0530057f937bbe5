package org.windrow.model.event;

import java.util.EnumSet;
import java.util.List;
import java.util.Set;
import org.windrow.model.data.Names;
import org.windrow.text.Labelled;

/** The services, with the topics that each reads and those on which it publishes results. */
public enum Service implements Labelled {
  INGEST,
  CLEANING,
  GEOSTAT,
  ZONING,
  TRIAL_ANALYSIS,
  DASHBOARD;

  public Set<Topic> reads() {
    Set<Topic> topics = EnumSet.of(Topic.FIELDS, Topic.STATUS);
    topics.addAll(
        switch (this) {
          case INGEST -> List.of(Topic.FILES);
          case CLEANING ->
              List.of(
                  Topic.READINGS_UPLOADED,
                  Topic.READINGS_RAW,
                  Topic.READINGS_KEPT,
                  Topic.BOUNDARIES);
          case GEOSTAT -> List.of(Topic.LAYERS_CLEANED, Topic.BOUNDARIES);
          case TRIAL_ANALYSIS ->
              List.of(
                  Topic.LAYERS_CLEANED,
                  Topic.BOUNDARIES,
                  Topic.SURFACES,
                  Topic.ZONES,
                  Topic.TRIALS);
          case ZONING -> List.of(Topic.SURFACES, Topic.LAYERS_CLEANED, Topic.ZONES);
          case DASHBOARD ->
              List.of(
                  Topic.BOUNDARIES,
                  Topic.READINGS_SCREENED,
                  Topic.LAYERS_CLEANED,
                  Topic.SURFACES,
                  Topic.ZONES,
                  Topic.TRIALS);
        });
    return topics;
  }

  /**
   * Cleaning reads designs among the boundaries, so the one that a plan gives is published there
   * too.
   */
  public boolean computes(Topic topic, String name) {
    return (topic == Topic.BOUNDARIES && Names.isPlannedDesign(name))
        ? this == TRIAL_ANALYSIS
        : computes(topic);
  }

  public boolean computes(Topic topic) {
    return switch (this) {
      case INGEST -> topic == Topic.READINGS_UPLOADED || topic == Topic.BOUNDARIES;
      case CLEANING -> topic == Topic.LAYERS_CLEANED;
      case GEOSTAT -> topic == Topic.SURFACES;
      case ZONING -> topic == Topic.ZONES;
      case TRIAL_ANALYSIS -> topic == Topic.TRIALS;
      case DASHBOARD -> false;
    };
  }
}
