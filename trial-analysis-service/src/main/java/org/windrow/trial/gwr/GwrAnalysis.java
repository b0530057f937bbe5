package org.windrow.trial.gwr;

import static java.util.Objects.requireNonNullElse;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Optional;
import java.util.function.DoubleSupplier;
import java.util.function.Function;
import java.util.stream.IntStream;
import org.windrow.model.Decimals;
import org.windrow.model.InputException;
import org.windrow.model.data.Document;
import org.windrow.model.data.Table;
import org.windrow.model.field.GwrSettings;
import org.windrow.model.field.GwrSettings.Model;
import org.windrow.model.plan.Names;
import org.windrow.model.plan.Task;
import org.windrow.model.result.GwrSummary;
import org.windrow.spatial.Stats;
import org.windrow.spatial.geometry.Crs;
import org.windrow.spatial.geometry.FieldArea;
import org.windrow.spatial.geometry.Points;
import org.windrow.spatial.mixed.FixedEffects;
import org.windrow.trial.design.StripWidth;
import org.windrow.trial.design.TrialPoints;

/**
 * Evans's procedure: choose basic or mixed GWR at the AICc bandwidth, then fit it at the design's.
 */
public final class GwrAnalysis {
  private static final int LEAST_POINTS = 10;
  private static final double LEVEL = 0.05;

  private record Bandwidth(double metres, String rule) {}

  private final Task.Gwr task;
  private final TrialPoints trial;
  private final RateData data;
  private final GwrSummary.Design design;
  private final List<String> warnings;

  private GwrAnalysis(Task.Gwr task, TrialPoints trial) {
    this.task = task;
    this.trial = trial;
    double[] rates = trial.rates();
    if (trial.size() < LEAST_POINTS) {
      throw new InputException(
          "GWR needs at least " + LEAST_POINTS + " points, and the trial has " + trial.size());
    }
    data = RateData.of(trial.points(), rates, trial.yields());
    List<Double> levels = Arrays.stream(rates).distinct().sorted().boxed().toList();
    boolean hasLevels = levels.size() <= TrialPoints.MAX_RATE_LEVELS;
    Double stripWidth =
        task.stripWidth() == null && hasLevels
            ? Decimals.ifFinite(StripWidth.of(trial.points(), rates).orElse(Double.NaN))
            : task.stripWidth();
    design = new GwrSummary.Design(hasLevels ? levels : List.of(), stripWidth);
    warnings = new ArrayList<>(trial.warnings());
  }

  public static Document run(Task.Gwr task, Document cleaned, Optional<Document> boundary) {
    if (task.rate() == null
        && !(cleaned.parts().get(Names.ATTRIBUTES) instanceof Table attributes
            && attributes.hasTexts("rate"))) {
      throw new InputException(
          "GWR needs a numeric rate; name its column under the trial's 'rate'");
    }
    return new GwrAnalysis(
            task, TrialPoints.of(cleaned, List.of(requireNonNullElse(task.rate(), "rate"))))
        .run(boundary);
  }

  private Document run(Optional<Document> boundary) {
    Points cells =
        FieldArea.of(trial.points(), Crs.named(trial.layer().crs()), boundary)
            .cells(task.cellSize())
            .centres();
    CorrelatedErrors errors = CorrelatedErrors.estimate(data);
    GwrSummary.Selection selection = task.settings().model() == Model.AUTO ? select() : null;
    Model model = selection == null ? task.settings().model() : selection.byAicc();
    Bandwidth bandwidth =
        bandwidth(
            () ->
                selection == null
                    ? Bandwidths.byAicc(data, task.settings().kernel())
                    : selection.bandwidth());

    LocalLines atPoints = lines(bandwidth.metres(), trial.points());
    MixedGwr mixed =
        MixedGwr.of(atPoints)
            .filter(fit -> IntStream.range(0, data.size()).anyMatch(atPoints::hasSlope))
            .orElseThrow(
                () ->
                    new InputException(
                        "at a bandwidth of "
                            + Decimals.brief(bandwidth.metres())
                            + " m no window holds two rates; raise gwr.bandwidth or stripWidth"));
    double globalVariance = errors.varianceOf(mixed.coefficients());
    GwrFit fit = model == Model.LOCAL ? BasicGwr.fit(atPoints) : mixed.fit();
    Function<LocalLines, ResponseMap> mapper =
        model == Model.LOCAL
            ? localMapper(atPoints, fit, errors)
            : globalMapper(mixed, globalVariance);
    ResponseMap byPoint = mapper.apply(atPoints);
    ResponseMap byCell = mapper.apply(lines(bandwidth.metres(), cells));

    double[] responses = byCell.unmaskedResponses();
    double maskedShare = 1 - (double) responses.length / cells.size();
    if (maskedShare > 0) {
      warnings.add(
          (cells.size() - responses.length)
              + " cells have no response, because their windows hold too few points or too little"
              + " spread of rates");
    }
    GwrSummary summary =
        new GwrSummary(
            trial.size(),
            trial.column(),
            trial.layer().unit(),
            trial.layer().crs(),
            model,
            task.settings().kernel(),
            bandwidth.metres(),
            bandwidth.rule(),
            Decimals.ifFinite(fit.aicc()),
            fit.rss(),
            fit.hatTrace(),
            mixed.slope(),
            FixedEffects.effect(mixed.slope(), Math.sqrt(globalVariance), trial.size() - 2),
            Decimals.ifFinite(Stats.mean(responses)),
            (double) Arrays.stream(byCell.pAdjusted()).filter(p -> p < LEVEL).count()
                / Math.max(1, responses.length),
            maskedShare,
            selection,
            design,
            errors.covariance().summary(),
            warnings);
    return Document.of(summary)
        .with("gwr-points.csv", byPoint.addTo(new Table(trial.size()).with("row", trial.rows())))
        .with(
            "gwr.csv",
            byCell.addTo(new Table(cells.size()).with("x", cells.x()).with("y", cells.y())));
  }

  private GwrSummary.Selection select() {
    double bandwidth = Bandwidths.byAicc(data, task.settings().kernel());
    LocalLines lines = lines(bandwidth, trial.points());
    double local = BasicGwr.fit(lines).aicc();
    // Where no window holds two rates, both models are the same moving average.
    double global = MixedGwr.of(lines).map(mixed -> mixed.fit().aicc()).orElse(local);
    if (!Double.isFinite(local + global)) {
      throw new InputException(
          "the points are too few to choose between a local and a global response; set gwr.model");
    }
    return new GwrSummary.Selection(
        bandwidth, local, global, local < global ? Model.LOCAL : Model.GLOBAL);
  }

  private Bandwidth bandwidth(DoubleSupplier byAicc) {
    String asked = task.settings().bandwidth();
    if (GwrSettings.BY_AICC.equals(asked)) {
      return new Bandwidth(byAicc.getAsDouble(), GwrSettings.BY_AICC);
    }
    if (asked != null && !asked.equals(GwrSettings.BY_DESIGN)) {
      return new Bandwidth(Double.parseDouble(asked), "given");
    }
    if (design.stripWidth() != null && !design.rates().isEmpty()) {
      return new Bandwidth(
          Bandwidths.byDesign(design.rates().size(), design.stripWidth()), GwrSettings.BY_DESIGN);
    }
    String lack =
        design.rates().isEmpty()
            ? "the rate has more than " + TrialPoints.MAX_RATE_LEVELS + " values"
            : "no strip width was found or given";
    if (asked != null) {
      throw new InputException(
          "there is no design bandwidth, because "
              + lack
              + "; give stripWidth, or gwr.bandwidth in metres");
    }
    warnings.add(lack + ", so the AICc bandwidth was widened until windows hold a spread of rates");
    return new Bandwidth(
        Bandwidths.bySpread(data, task.settings().kernel(), byAicc.getAsDouble()), "spread");
  }

  private static Function<LocalLines, ResponseMap> localMapper(
      LocalLines atPoints, GwrFit fit, CorrelatedErrors errors) {
    double independent = BasicGwr.independentVariance(atPoints, fit);
    Function<Points, double[]> ratiosAt = errors.slopeVarianceRatios(atPoints);
    return lines -> {
      double[] factors = BasicGwr.slopeVarianceFactors(lines);
      double[] ratios = ratiosAt.apply(lines.targets);
      return ResponseMap.of(
          lines,
          lines::hasSlope,
          i -> lines.slopes[i],
          i -> factors[i] * ratios[i],
          i -> factors[i] * independent);
    };
  }

  private Function<LocalLines, ResponseMap> globalMapper(MixedGwr mixed, double variance) {
    double independent =
        Stats.dot(mixed.coefficients(), mixed.coefficients())
            * mixed.fit().rss()
            / (data.size() - mixed.fit().hatTrace());
    return lines ->
        ResponseMap.of(
            lines, lines::hasPoints, i -> mixed.slope(), i -> variance, i -> independent);
  }

  private LocalLines lines(double bandwidth, Points targets) {
    return new LocalLines(data, new Window(task.settings().kernel(), bandwidth), targets);
  }
}
