package org.windrow.trial;

import static java.util.Objects.requireNonNull;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.node.ObjectNode;
import java.util.HashMap;
import java.util.Map;
import java.util.function.IntFunction;
import java.util.stream.IntStream;
import org.windrow.model.data.Document;
import org.windrow.model.data.Names;
import org.windrow.model.result.DecisionSummary;
import org.windrow.model.result.GwrSummary;
import org.windrow.model.result.LayoutSummary;
import org.windrow.model.result.LmmSummary;
import org.windrow.model.result.VerdictSummary;
import org.windrow.simulator.Documents;
import org.windrow.simulator.EvansTrial;
import org.windrow.simulator.StripTrial;
import org.windrow.spatial.Stats;
import org.windrow.spatial.geometry.Points;
import org.windrow.trial.analysis.Analyses;

/** Runs a trial's analyses on simulated data, as the service would. */
public final class Trials {
  private final Map<String, Document> results;

  /** Takes the trial's settings, in YAML, and any further inputs by name. */
  public Trials(String settings, Document cleaned, Map<String, Document> more) {
    this("{id: yield}", settings, cleaned, more);
  }

  private Trials(String layer, String settings, Document cleaned, Map<String, Document> more) {
    Map<String, Document> inputs = new HashMap<>(more);
    inputs.put(Names.cleaning("yield"), cleaned);
    results =
        Documents.compute(
            "layers: ["
                + layer
                + ", {id: soil, kind: soil}, {id: spread, kind: applied}]\ntrials: [{id: t, "
                + settings
                + "}]",
            inputs,
            (task, documents) -> Analyses.compute(task, documents, share -> {}));
  }

  public static Trials of(String settings, Points points, double[] yields, String[] treatments) {
    return new Trials(
        settings, Documents.cleaned(points, yields, Map.of("rate", treatments)), Map.of());
  }

  public static Trials of(String settings, StripTrial trial) {
    return of(settings, trial.points(), trial.yields(), Documents.texts(trial.rates()));
  }

  public static Trials of(String settings, EvansTrial trial) {
    return of(settings, trial.points(), trial.yields(), Documents.texts(trial.rates()));
  }

  /** On a table of plots with no positions. */
  public static Trials ofTable(String settings, double[] yields, Map<String, String[]> columns) {
    double[] unknown = Stats.tabulate(yields.length, i -> Double.NaN);
    Document cleaned = Documents.cleaned(new Points(unknown, unknown), yields, columns);
    JsonNode summary = cleaned.summary().<ObjectNode>deepCopy().put("crs", "none");
    return new Trials(
        "{id: yield, crs: none}", settings, new Document(summary, cleaned.parts()), Map.of());
  }

  public static String[] labels(int size, IntFunction<Object> label) {
    return IntStream.range(0, size).mapToObj(label).map(String::valueOf).toArray(String[]::new);
  }

  public Document get(String result) {
    return requireNonNull(results.get("trials/t/" + result), result);
  }

  public LayoutSummary layout() {
    return get("layout").summary(LayoutSummary.class);
  }

  public LmmSummary lmm() {
    return get("lmm").summary(LmmSummary.class);
  }

  public GwrSummary gwr() {
    return get("gwr").summary(GwrSummary.class);
  }

  public DecisionSummary decision() {
    return get("decision").summary(DecisionSummary.class);
  }

  public VerdictSummary findings() {
    return get("verdict").summary(VerdictSummary.class);
  }

  public String verdict() {
    return findings().verdict();
  }
}
