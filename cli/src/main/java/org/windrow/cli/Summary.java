package org.windrow.cli;

import com.fasterxml.jackson.databind.JsonNode;
import java.io.PrintWriter;
import java.util.ArrayList;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Optional;
import java.util.Set;
import java.util.function.Consumer;
import java.util.function.Function;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import org.windrow.fact.Fact;
import org.windrow.model.data.Names;
import org.windrow.model.field.GwrSettings;
import org.windrow.model.field.LayerDescription;
import org.windrow.model.field.TrialAnalysis;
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
import org.windrow.model.result.VerdictSummary;
import org.windrow.model.result.ZoneValidation;
import org.windrow.model.result.ZonesSummary;
import org.windrow.model.story.Conclusion;
import org.windrow.model.story.Story;
import org.windrow.model.story.TrialFigures;
import org.windrow.quantity.Estimate;
import org.windrow.quantity.Quantity;
import org.windrow.wording.Wording;

/**
 * The results for the terminal: the answer, what was read, and any warnings. A line on every other
 * result is for those who ask.
 */
final class Summary {
  private final Story story;
  private final Wording words;
  private final boolean verbose;
  private final List<String> answers = new ArrayList<>();
  private final List<String> prescriptions = new ArrayList<>();
  private final List<String> lines = new ArrayList<>();
  private final Set<String> notes = new LinkedHashSet<>();

  private Summary(Story story, boolean verbose) {
    this.story = story;
    this.verbose = verbose;
    words = story.words();
  }

  static void print(
      FieldStatus status, ResultFolder results, boolean verbose, Wording words, PrintWriter out) {
    Function<String, Optional<JsonNode>> summaries =
        name ->
            Optional.ofNullable(status.results().get(name))
                .filter(result -> result.state() == FieldStatus.State.DONE)
                .map(result -> results.summary(name, JsonNode.class));
    Summary summary = new Summary(new Story(summaries, words), verbose);
    status.results().forEach(summary::describe);
    Stream.of(summary.answers, summary.prescriptions, summary.lines, summary.notes)
        .filter(paragraph -> !paragraph.isEmpty())
        .forEach(paragraph -> write(Stream.concat(paragraph.stream(), Stream.of("")), out));
  }

  static void printEarly(String name, VerdictSummary verdict, Wording words, PrintWriter out) {
    String subject = words.say("story.verdict-so-far", "id", name.split("/", -1)[1]);
    Conclusion.of(Json.MAPPER.valueToTree(verdict), words)
        .ifPresent(conclusion -> write(lines(subject, conclusion).stream(), out));
  }

  /** A treatment's name comes from a file, and must not steer the terminal. */
  private static void write(Stream<String> lines, PrintWriter out) {
    lines.forEach(line -> out.println(line.replaceAll("\\p{Cc}", " ")));
    out.flush();
  }

  private static List<String> lines(String subject, Conclusion conclusion) {
    List<String> lines = new ArrayList<>(List.of(subject + ": " + conclusion.heading()));
    conclusion.grounds().forEach(sentence -> lines.add("  " + sentence));
    conclusion.caveats().forEach(caveat -> lines.add("  - " + caveat));
    return lines;
  }

  private void describe(String name, FieldStatus.Result result) {
    String kind = Names.kind(name);
    if (result.state() == FieldStatus.State.SKIPPED
        && !ForegoneOutcome.isPassedOn(result.fact())
        && (verbose || kind.equals(TrialAnalysis.VERDICT.label()))) {
      lines.add(
          words.say("story.skipped", "result", name, "why", Story.failure(result).orElse(null)));
    }
    if (result.state() != FieldStatus.State.DONE) {
      return;
    }
    String[] steps = name.split("/", -1);
    String id = steps.length == 5 ? steps[1] + " (" + steps[3] + ")" : steps[1];
    switch (kind) {
      case "cleaning" -> cleaning(id, read(name, CleaningSummary.class));
      case "surface" -> surface(id, read(name, SurfaceSummary.class));
      case "zones" -> {
        if (name.equals(Names.ZONES)) {
          zones(read(name, ZonesSummary.class));
        }
      }
      case "validation" -> story.validations().forEach(this::validation);
      case "stability" -> stability(read(name, StabilitySummary.class));
      case "trend" -> add(read(name, SeasonTrend.class).verdict());
      case "plan" -> {
        conclude(answers, Fact.of("story.plan", "id", id), name);
        note(id, read(name, PlanSummary.class).warnings());
      }
      case "pool" -> pool(read(name, PoolSummary.class));
      case "verdict" -> {
        conclude(answers, Fact.of("story.verdict", "id", id), name);
        TrialFigures.of(story, id).stream()
            .flatMap(figures -> figures.lines().stream())
            .forEach(line -> answers.add("  " + words.say(line)));
      }
      case "prescription" -> {
        conclude(prescriptions, Fact.of("story.prescription", "id", id), name);
        note(id, read(name, PrescriptionSummary.class).warnings());
      }
      case "layout", "replanting", "lmm", "gwr" -> method(name, steps[1], id);
      default -> {}
    }
  }

  private void cleaning(String layer, CleaningSummary cleaned) {
    head(Fact.of("story.layer", "id", layer), Story.readings(cleaned));
    List<Fact> removed =
        Story.removals(cleaned).stream()
            .map(each -> Fact.of("story.removal", "title", each.title(), "count", each.count()))
            .toList();
    if (!removed.isEmpty()) {
      add(Fact.of("story.removed", "removals", removed));
    }
    ReadingsSummary source = cleaned.source();
    if (source != null) {
      List<Fact> columns = new ArrayList<>();
      source
          .units()
          .forEach(
              (role, unit) ->
                  columns.add(
                      Fact.of(
                          "story.column",
                          "role",
                          role.key(),
                          "column",
                          source.columns().get(role),
                          "unit",
                          unit.isEmpty() ? null : unit)));
      add(
          Fact.of(
              "story.source",
              "format",
              source.format(),
              "text",
              source.separator() != null,
              "crs",
              source.sourceCrs().equals(LayerDescription.NO_POSITIONS) ? null : source.sourceCrs(),
              "crop",
              source.crop(),
              "columns",
              columns));
    }
    cleaned
        .machines()
        .forEach(
            (id, machine) -> {
              Double gain = cleaned.machines().size() == 1 ? null : machine.relativeGain();
              if (machine.delaySeconds() != null) {
                detail(
                    Fact.of(
                        "story.machine", "id", id, "delay", machine.delaySeconds(), "gain", gain));
              }
            });
    note(layer, cleaned.warnings());
  }

  private void surface(String layer, SurfaceSummary map) {
    add(Fact.of("story.map-line", "map", Story.map(map)));
    detail(Story.mapping(map));
    Story.mapError(map).ifPresent(this::detail);
    note(layer, map.warnings());
  }

  private void zones(ZonesSummary zones) {
    head(Fact.of("story.zoning"), Story.zones(zones));
    for (ZonesSummary.Zone zone : zones.zones()) {
      List<String> means = new ArrayList<>();
      zone.means()
          .forEach(
              (layer, mean) ->
                  means.add(layer + " " + words.value(story.unitOf(layer).with(mean), "")));
      add(
          Fact.of(
              "story.zone-line",
              "zone",
              zone.zone(),
              "area",
              Quantity.hectares(zone.areaHa()),
              "means",
              means));
    }
    note(words.say("story.zoning"), zones.warnings());
  }

  private void validation(String layer, ZoneValidation validation) {
    Quantity unit = story.unitOf(layer);
    detail(validation.verdict());
    validation
        .zones()
        .forEach(
            (zone, mean) ->
                detail(
                    Fact.of(
                        "story.zone-mean",
                        "layer",
                        layer,
                        "zone",
                        zone,
                        "mean",
                        unit.with(mean.mean()),
                        "error",
                        unit.with(mean.se()),
                        "letters",
                        mean.letters())));
    note(layer, validation.warnings());
  }

  private void stability(StabilitySummary stability) {
    List<Fact> zones =
        stability.zones().stream()
            .map(
                zone ->
                    Fact.of(
                        "story.stable-zone",
                        "zone",
                        zone.zone(),
                        "unstable",
                        zone.unstable(),
                        "area",
                        Quantity.hectares(zone.areaHa())))
            .toList();
    lines.add(words.say("story.seasons") + ": " + words.value(zones, "commas"));
    stability
        .agreement()
        .forEach(
            (first, others) ->
                others.forEach(
                    (later, kappa) ->
                        detail(
                            Fact.of(
                                "story.agreement",
                                "first",
                                first,
                                "later",
                                later,
                                "kappa",
                                kappa.kappa(),
                                "strength",
                                kappa.strength()))));
    note(words.say("story.seasons"), stability.warnings());
  }

  private void pool(PoolSummary pool) {
    conclude(answers, Fact.of("story.pool"), Names.POOL);
    List<Fact> all = new ArrayList<>(pool.warnings());
    pool.leftOut()
        .forEach((trial, why) -> all.add(Fact.of("story.left-out", "trial", trial, "why", why)));
    note(words.say("story.pool"), all);
  }

  /** A trial's layout, or one of its cross-checks. */
  private void method(String name, String trial, String id) {
    String part = name.substring("trials/".length(), name.lastIndexOf('/'));
    LayoutSummary layout = read(Names.layout(part), LayoutSummary.class);
    Quantity values = Story.valueUnit(layout);
    Consumer<Fact> head =
        method -> {
          if (verbose) {
            head(Fact.of("story.trial", "id", id), method);
          }
        };
    switch (Names.kind(name)) {
      case "replanting" -> {
        ReplantingSummary fit = read(name, ReplantingSummary.class);
        head.accept(
            Fact.of(
                "story.replanting",
                "before",
                values.with(fit.cvRmseUncorrected()),
                "after",
                values.with(fit.cvRmse())));
        note(id, fit.warnings());
      }
      case "lmm" -> {
        LmmSummary model = read(name, LmmSummary.class);
        head.accept(Story.mixedModel(model));
        model.effects().forEach((level, effect) -> effect(layout, level, model.control(), effect));
        detail(Fact.of("story.overall", "p", model.p()));
        note(id, model.warnings());
      }
      case "gwr" -> {
        GwrSummary gwr = read(name, GwrSummary.class);
        head.accept(Story.gwr(gwr));
        effect(layout, null, gwr.curve() == null ? gwr.baseline() : null, gwr.globalEffect());
        if (gwr.model() == GwrSettings.Model.LOCAL) {
          detail(Fact.of("story.significant", "share", gwr.significantShare()));
        }
        note(id, gwr.warnings());
      }
      default -> {
        head.accept(story.design(trial, part, layout));
        note(id, layout.warnings());
      }
    }
  }

  /** With no control it is a slope, and with no level it is that of the whole field. */
  private void effect(
      LayoutSummary layout, @Nullable String level, @Nullable String control, Effect effect) {
    Quantity step = Story.rateUnit(layout).in(words.units()).with(1);
    double size = control == null ? step.in(Story.rateUnit(layout).unit()) : 1;
    Estimate gain =
        new Estimate(
            Story.valueUnit(layout).with(size * effect.estimate()),
            size * effect.lower(),
            size * effect.upper());
    detail(
        Fact.of(
            "story.effect",
            "level",
            level == null || control == null ? null : Story.treatment(layout, level),
            "control",
            control == null ? null : Story.treatment(layout, control),
            "step",
            step,
            "gain",
            Fact.of("story.gain", "gain", gain),
            "interval",
            Fact.of("story.interval", "gain", gain),
            "p",
            effect.p()));
  }

  private <T> T read(String name, Class<T> type) {
    return story.summary(name, type).orElseThrow();
  }

  private void conclude(List<String> paragraph, Fact subject, String name) {
    story.conclusion(name).ifPresent(found -> paragraph.addAll(lines(words.say(subject), found)));
  }

  private void note(String subject, List<Fact> warnings) {
    warnings.forEach(note -> notes.add(words.say("story.note", "subject", subject, "note", note)));
  }

  private void head(Fact subject, Fact fact) {
    lines.add(words.say(subject) + ": " + words.say(fact));
  }

  private void add(Fact fact) {
    lines.add("  " + words.say(fact));
  }

  private void detail(Fact fact) {
    if (verbose) {
      add(fact);
    }
  }
}
