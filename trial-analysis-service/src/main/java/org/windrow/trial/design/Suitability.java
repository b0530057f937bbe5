package org.windrow.trial.design;

import java.util.EnumMap;
import java.util.List;
import java.util.Map;
import java.util.stream.Stream;
import org.windrow.model.field.TrialAnalysis;
import org.windrow.model.result.LayoutSummary;

/** Says why an analysis does not suit a design. */
final class Suitability {
  private static final int MOST_PLOTS_BY_DEFAULT = 300;
  private static final int LEAST_BATCHES = 10;

  private Suitability() {}

  /** Takes no treatments for a rate that varies continuously. */
  static Map<TrialAnalysis, String> of(
      LayoutSummary.Design design,
      List<LayoutSummary.Treatment> treatments,
      boolean numeric,
      int points,
      boolean confounded) {
    Map<TrialAnalysis, String> unsuited = new EnumMap<>(TrialAnalysis.class);
    boolean plots = design == LayoutSummary.Design.PLOTS;
    if (plots) {
      unsuited.put(
          TrialAnalysis.SDA, "each record is a plot, so there are no readings along a boundary");
    }
    if (treatments.isEmpty()) {
      Stream.of(TrialAnalysis.SDA, TrialAnalysis.ZONE_MODEL)
          .forEach(
              analysis ->
                  unsuited.put(
                      analysis,
                      "the rate varies continuously, so there are no treatments to compare"));
    }
    if (plots && points > MOST_PLOTS_BY_DEFAULT) {
      unsuited.put(
          TrialAnalysis.ZONE_MODEL,
          "it is slow on more than "
              + MOST_PLOTS_BY_DEFAULT
              + " plots; name 'zoneModel' to run it");
    }
    if (!numeric && treatments.size() > TreatmentTerms.MOST_LOCAL_TREATMENTS) {
      Stream.of(TrialAnalysis.GWR, TrialAnalysis.ZONE_MODEL, TrialAnalysis.SDA)
          .forEach(
              analysis ->
                  unsuited.putIfAbsent(
                      analysis,
                      "there are more than "
                          + TreatmentTerms.MOST_LOCAL_TREATMENTS
                          + " named treatments, too many to compare in one place"));
    }
    if (!numeric) {
      unsuited.put(TrialAnalysis.RESPONSE, "a response curve needs a numeric rate");
    }
    if (!numeric || treatments.size() == 2) {
      unsuited.put(TrialAnalysis.CURVES, "a response curve needs three or more rates");
    }
    if (confounded) {
      Stream.of(TrialAnalysis.ZONE_MODEL, TrialAnalysis.CURVES)
          .forEach(
              analysis ->
                  unsuited.putIfAbsent(
                      analysis, "the design cannot separate treatment from place"));
    }
    if (!plots || numeric || treatments.size() < LEAST_BATCHES) {
      unsuited.put(
          TrialAnalysis.REPLANTING,
          "it is for small plots of " + LEAST_BATCHES + " or more varieties or batches");
    }
    return unsuited;
  }
}
