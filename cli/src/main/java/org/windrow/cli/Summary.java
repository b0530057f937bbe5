package org.windrow.cli;

import static org.windrow.text.Decimals.amount;
import static org.windrow.text.Decimals.brief;

import com.fasterxml.jackson.databind.JsonNode;
import java.io.PrintWriter;
import java.util.ArrayList;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Locale;
import java.util.Set;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.windrow.model.data.Names;
import org.windrow.model.field.GwrSettings;
import org.windrow.model.field.LayerDescription;
import org.windrow.model.field.TrialAnalysis;
import org.windrow.model.field.UnitSystem;
import org.windrow.model.job.ForegoneOutcome;
import org.windrow.model.json.Json;
import org.windrow.model.result.CleaningSummary;
import org.windrow.model.result.Effect;
import org.windrow.model.result.FieldStatus;
import org.windrow.model.result.GwrSummary;
import org.windrow.model.result.LayoutSummary;
import org.windrow.model.result.LmmSummary;
import org.windrow.model.result.PlanSummary;
import org.windrow.model.result.PoolSummary;
import org.windrow.model.result.PrescriptionSummary;
import org.windrow.model.result.ReadingsSummary;
import org.windrow.model.result.ReplantingSummary;
import org.windrow.model.result.SeasonTrend;
import org.windrow.model.result.StabilitySummary;
import org.windrow.model.result.SurfaceSummary;
import org.windrow.model.result.VariogramSummary;
import org.windrow.model.result.VerdictSummary;
import org.windrow.model.result.ZoneValidation;
import org.windrow.model.result.ZonesSummary;
import org.windrow.wording.Interim;
import org.windrow.wording.Wording;

/**
 * The results for the terminal: the answer, what was read, and any warnings. A line on every other
 * result is for those who ask.
 */
final class Summary {
  private final ResultFolder results;
  private final boolean verbose;
  private final Set<String> warnings = new LinkedHashSet<>();
  private final List<String> verdicts = new ArrayList<>();
  private final List<String> lines = new ArrayList<>();

  private Summary(ResultFolder results, boolean verbose) {
    this.results = results;
    this.verbose = verbose;
  }

  static void print(FieldStatus status, ResultFolder results, boolean verbose, PrintWriter out) {
    print(status, results, verbose, Wording.DEFAULT, out);
  }

  static void print(
      FieldStatus status, ResultFolder results, boolean verbose, Wording words, PrintWriter out) {
    Summary summary = new Summary(results, verbose);
    status
        .results()
        .forEach(
            (name, result) -> {
              if (result.state() == FieldStatus.State.DONE) {
                summary.describe(name);
              }
              if (result.state() == FieldStatus.State.SKIPPED
                  && !ForegoneOutcome.isPassedOn(result.fact())) {
                boolean isAnswer = Names.kind(name).equals(TrialAnalysis.VERDICT.label());
                if (verbose || isAnswer) {
                  summary.line("Skipped " + name + ": " + result.error());
                }
              }
            });
    Stream.of(
            summary.verdicts,
            summary.lines,
            summary.warnings.stream().map(warning -> "Note: " + warning).toList())
        .filter(paragraph -> !paragraph.isEmpty())
        .forEach(
            paragraph -> {
              paragraph.forEach(text -> out.println(inert(text)));
              out.println();
            });
    out.flush();
  }

  private void describe(String name) {
    String[] steps = name.split("/", -1);
    String trial = steps.length == 5 ? steps[1] + " (" + steps[3] + ")" : steps[1];
    switch (steps[steps.length - 1]) {
      case "cleaning" -> cleaning(steps[1], results.summary(name, CleaningSummary.class));
      case "surface" -> surface(steps[1], results.summary(name, SurfaceSummary.class));
      case "zones" -> {
        if (name.equals(Names.ZONES)) {
          zones(results.summary(name, ZonesSummary.class));
        }
      }
      case "validation" ->
          results
              .summary(name, JsonNode.class)
              .properties()
              .forEach(
                  layer ->
                      validation(
                          layer.getKey(), Json.convert(layer.getValue(), ZoneValidation.class)));
      case "stability" -> stability(results.summary(name, StabilitySummary.class));
      case "trend" -> line("  " + results.summary(name, SeasonTrend.class).verdict());
      case "plan" -> {
        PlanSummary plan = results.summary(name, PlanSummary.class);
        conclude("Plan " + steps[1], Interim.texts(plan.sentences()));
        note(steps[1], plan.warnings());
      }
      case "pool" -> {
        PoolSummary pool = results.summary(name, PoolSummary.class);
        conclude("Pool", Interim.texts(pool.sentences()));
        note("pool", pool.warnings());
        pool.leftOut()
            .forEach(
                (member, reason) ->
                    warnings.add("pool: " + member + " is left out, because " + reason));
      }
      case "layout" -> layout(trial, results.summary(name, LayoutSummary.class));
      case "verdict" ->
          verdicts.addAll(
              lines("Verdict on " + steps[1], results.summary(name, VerdictSummary.class)));
      case "prescription" -> prescription(trial, results.summary(name, PrescriptionSummary.class));
      case "replanting" -> replanting(trial, results.summary(name, ReplantingSummary.class));
      case "lmm" -> mixedModel(trial, results.summary(name, LmmSummary.class));
      case "gwr" -> gwr(trial, results.summary(name, GwrSummary.class));
      default -> {}
    }
  }

  private void conclude(String subject, List<String> sentences) {
    verdicts.add(subject + ": " + sentences.get(0));
    sentences.stream().skip(1).forEach(sentence -> verdicts.add("  " + sentence));
  }

  static void printEarly(String name, VerdictSummary verdict, PrintWriter out) {
    printEarly(name, verdict, Wording.DEFAULT, out);
  }

  static void printEarly(String name, VerdictSummary verdict, Wording words, PrintWriter out) {
    lines("Verdict so far on " + name.split("/", -1)[1], verdict)
        .forEach(line -> out.println(inert(line)));
    out.flush();
  }

  private static List<String> lines(String subject, VerdictSummary verdict) {
    VerdictSummary.Sentences sentences = verdict.in(UnitSystem.METRIC);
    List<String> lines = new ArrayList<>(List.of(subject + ": " + sentences.advice()));
    Stream.of(sentences.gain(), sentences.money())
        .filter(sentence -> sentence != null && !sentence.isEmpty())
        .forEach(sentence -> lines.add("  " + sentence));
    sentences.caveats().forEach(caveat -> lines.add("  - " + caveat));
    return lines;
  }

  private void cleaning(String layer, CleaningSummary cleaning) {
    String removed =
        cleaning.removed().entrySet().stream()
            .filter(reason -> reason.getValue() > 0)
            .map(reason -> reason.getValue() + " " + reason.getKey())
            .collect(Collectors.joining(", "));
    Double mean = cleaning.values().mean();
    line(
        "Layer "
            + layer
            + ": kept "
            + cleaning.kept()
            + " of "
            + cleaning.read()
            + (mean == null ? "" : ", mean " + amount(mean, cleaning.unit()))
            + (removed.isEmpty() ? "" : "; removed " + removed));
    ReadingsSummary source = cleaning.source();
    if (source != null) {
      line(
          "  Read as "
              + source.format()
              + (source.sourceCrs().equals(LayerDescription.NO_POSITIONS)
                  ? " with no positions"
                  : " in " + source.sourceCrs())
              + (source.crop() == null ? "" : ", " + source.crop())
              + ": "
              + source.units().entrySet().stream()
                  .map(
                      unit ->
                          unit.getKey().key()
                              + " from '"
                              + source.columns().get(unit.getKey())
                              + "'"
                              + (unit.getValue().isEmpty() ? "" : " in " + unit.getValue()))
                  .collect(Collectors.joining(", ")));
    }
    cleaning
        .machines()
        .forEach(
            (id, machine) -> {
              if (machine.delaySeconds() != null) {
                detail(
                    "  Machine "
                        + id
                        + ": flow delay "
                        + brief(machine.delaySeconds())
                        + " s"
                        + (machine.relativeGain() == null || cleaning.machines().size() == 1
                            ? ""
                            : ", relative gain " + brief(machine.relativeGain())));
              }
            });
    note(layer, cleaning.warnings());
  }

  private void surface(String layer, SurfaceSummary surface) {
    VariogramSummary variogram = surface.variogram();
    line(
        "  Map: "
            + surface.cells()
            + " cells of "
            + brief(surface.cellSize())
            + " m by "
            + surface.method().label()
            + ", from "
            + brief(surface.min())
            + " to "
            + amount(surface.max(), surface.unit())
            + (variogram == null || !verbose
                ? ""
                : "; "
                    + variogram.model().label()
                    + " variogram, practical range "
                    + brief(variogram.practicalRange())
                    + " m"));
    SurfaceSummary.CrossValidation checked = surface.crossValidation();
    if (checked != null) {
      Double coverage = checked.coverage();
      detail(
          "  Left-out readings: RMSE "
              + amount(checked.rmse(), surface.unit())
              + (coverage == null
                  ? ""
                  : ", " + Math.round(100 * coverage) + "% within their 95% interval"));
    }
    note(layer, surface.warnings());
  }

  private void zones(ZonesSummary zones) {
    line("Zones: " + zones.zones().size());
    zones
        .zones()
        .forEach(
            zone ->
                line(
                    "  Zone "
                        + zone.zone()
                        + ": "
                        + brief(zone.areaHa())
                        + " ha"
                        + zone.means().entrySet().stream()
                            .map(mean -> ", " + mean.getKey() + " " + brief(mean.getValue()))
                            .collect(Collectors.joining())));
    note("zones", zones.warnings());
  }

  private void validation(String layer, ZoneValidation validation) {
    detail(
        "  Means of "
            + layer
            + ": "
            + validation.zones().entrySet().stream()
                .map(
                    zone ->
                        "zone "
                            + zone.getKey()
                            + " "
                            + brief(zone.getValue().mean())
                            + " (SE "
                            + brief(zone.getValue().se())
                            + ") "
                            + zone.getValue().letters())
                .collect(Collectors.joining(", "))
            + "; "
            + p(validation.p()));
    detail("    " + validation.verdict());
    note(layer, validation.warnings());
  }

  private void stability(StabilitySummary stability) {
    line(
        "Seasons: "
            + stability.zones().stream()
                .map(
                    zone ->
                        "zone "
                            + zone.zone()
                            + (zone.unstable() ? " unstable " : " stable ")
                            + brief(zone.areaHa())
                            + " ha")
                .collect(Collectors.joining(", ")));
    stability
        .agreement()
        .forEach(
            (earlier, later) ->
                later.forEach(
                    (id, kappa) ->
                        detail(
                            "  "
                                + earlier
                                + " and "
                                + id
                                + ": kappa "
                                + brief(kappa.kappa())
                                + ", agreement "
                                + kappa.strength())));
    note("stability", stability.warnings());
  }

  private void layout(String trial, LayoutSummary layout) {
    Double width = layout.stripWidth();
    detail(
        "Trial "
            + trial
            + ": "
            + layout.design().label()
            + (width == null ? "" : ", " + brief(width) + " m wide")
            + ", "
            + (layout.treatments().isEmpty()
                ? "a continuous rate"
                : layout.treatments().size() + " treatments in " + layout.plots() + " plots")
            + ", "
            + layout.points()
            + " points"
            + layout.dropped().entrySet().stream()
                .filter(reason -> reason.getValue() > 0)
                .map(reason -> "; dropped " + reason.getValue() + " " + reason.getKey())
                .collect(Collectors.joining()));
    note(trial, layout.warnings());
  }

  private void prescription(String trial, PrescriptionSummary prescription) {
    Double total = prescription.total();
    line(
        "Trial "
            + trial
            + ", prescription: "
            + prescription.kind().label()
            + " on "
            + brief(prescription.areaHa())
            + " ha, of which "
            + brief(prescription.triedHa())
            + " were in the trial"
            + (total == null ? "" : ", needing " + amount(total, prescription.totalUnit())));
    note(trial, prescription.warnings());
  }

  private void replanting(String trial, ReplantingSummary replanting) {
    detail(
        "Trial "
            + trial
            + ", replanting: the error of a left-out plot goes from "
            + brief(replanting.cvRmseUncorrected())
            + " to "
            + amount(replanting.cvRmse(), replanting.unit()));
    note(trial, replanting.warnings());
  }

  private void mixedModel(String trial, LmmSummary model) {
    detail(
        "Trial "
            + trial
            + ", mixed model: "
            + model.unit()
            + (model.control() == null
                ? " for each unit of the rate"
                : " gained over " + model.control())
            + "; overall "
            + p(model.p()));
    model
        .effects()
        .forEach(
            (level, effect) ->
                detail("  " + (model.control() == null ? "Slope" : level) + ": " + effect(effect)));
    note(trial, model.warnings());
  }

  private void gwr(String trial, GwrSummary gwr) {
    boolean local = gwr.model() == GwrSettings.Model.LOCAL;
    detail(
        "Trial "
            + trial
            + ", GWR: "
            + gwr.model().label()
            + " response at a bandwidth of "
            + brief(gwr.bandwidth())
            + (gwr.adaptive() ? " points" : " m")
            + (local
                ? ", significant on " + Math.round(100 * gwr.significantShare()) + "% of the field"
                : ""));
    detail(
        "  Whole field, "
            + gwr.unit()
            + (gwr.curve() == null
                ? " gained over " + gwr.baseline()
                : " for each unit of the rate")
            + ": "
            + effect(gwr.globalEffect()));
    note(trial, gwr.warnings());
  }

  private static String effect(Effect effect) {
    return brief(effect.estimate())
        + " (95% interval "
        + brief(effect.lower())
        + " to "
        + brief(effect.upper())
        + ", "
        + p(effect.p())
        + ")";
  }

  private static String p(double p) {
    return p < 0.001 ? "p < 0.001" : String.format(Locale.ROOT, "p = %.3f", p);
  }

  private void note(String subject, List<?> notes) {
    Interim.texts(notes).forEach(note -> warnings.add(subject + ": " + note));
  }

  private void line(String text) {
    lines.add(text);
  }

  private void detail(String text) {
    if (verbose) {
      line(text);
    }
  }

  /** A treatment's name comes from a file, and must not steer the terminal. */
  private static String inert(String text) {
    return text.replaceAll("\\p{Cc}", " ");
  }
}
