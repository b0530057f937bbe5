package org.windrow.trial.design;

import java.util.EnumMap;
import java.util.List;
import java.util.Map;
import java.util.stream.Stream;
import org.windrow.fact.Fact;
import org.windrow.model.field.TrialAnalysis;
import org.windrow.model.result.LayoutSummary;

/** Says why an analysis does not suit a design. */
final class Suitability {
  private static final int MOST_PLOTS_BY_DEFAULT = 300;
  private static final int LEAST_BATCHES = 10;

  private Suitability() {}

  /** Takes no treatments for a rate that varies continuously. */
  static Map<TrialAnalysis, Fact> of(
      LayoutSummary.Design design,
      List<LayoutSummary.Treatment> treatments,
      boolean numeric,
      int points,
      boolean confounded) {
    Map<TrialAnalysis, Fact> unsuited = new EnumMap<>(TrialAnalysis.class);
    boolean plots = design == LayoutSummary.Design.PLOTS;
    if (plots) {
      unsuited.put(TrialAnalysis.SDA, Fact.of("layout.unsuited-records"));
    }
    if (treatments.isEmpty()) {
      Stream.of(TrialAnalysis.SDA, TrialAnalysis.ZONE_MODEL)
          .forEach(analysis -> unsuited.put(analysis, Fact.of("layout.unsuited-continuous")));
    }
    if (plots && points > MOST_PLOTS_BY_DEFAULT) {
      unsuited.put(
          TrialAnalysis.ZONE_MODEL, Fact.of("layout.unsuited-slow", "most", MOST_PLOTS_BY_DEFAULT));
    }
    if (!numeric && treatments.size() > TreatmentTerms.MOST_LOCAL_TREATMENTS) {
      Stream.of(TrialAnalysis.GWR, TrialAnalysis.ZONE_MODEL, TrialAnalysis.SDA)
          .forEach(
              analysis ->
                  unsuited.putIfAbsent(
                      analysis,
                      Fact.of(
                          "layout.unsuited-many", "most", TreatmentTerms.MOST_LOCAL_TREATMENTS)));
    }
    if (!numeric) {
      unsuited.put(TrialAnalysis.RESPONSE, Fact.of("layout.unsuited-named"));
    }
    if (!numeric || treatments.size() == 2) {
      unsuited.put(TrialAnalysis.CURVES, Fact.of("layout.unsuited-two-rates"));
    }
    if (confounded) {
      Stream.of(TrialAnalysis.ZONE_MODEL, TrialAnalysis.CURVES)
          .forEach(
              analysis -> unsuited.putIfAbsent(analysis, Fact.of("layout.unsuited-confounded")));
    }
    if (!plots || numeric || treatments.size() < LEAST_BATCHES) {
      unsuited.put(
          TrialAnalysis.REPLANTING, Fact.of("layout.unsuited-batches", "least", LEAST_BATCHES));
    }
    return unsuited;
  }
}
