package org.windrow.zoning.seasons;

import static java.util.Objects.requireNonNullElse;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.Comparator;
import java.util.EnumMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.stream.IntStream;
import org.windrow.fact.Fact;
import org.windrow.model.data.Document;
import org.windrow.model.data.Table;
import org.windrow.model.input.InputException;
import org.windrow.model.job.Task;
import org.windrow.model.result.CleanedPoints;
import org.windrow.model.result.CleaningSummary;
import org.windrow.model.result.Effect;
import org.windrow.model.result.LikelihoodSummary;
import org.windrow.model.result.SeasonTrend;
import org.windrow.quantity.Quantity;
import org.windrow.spatial.Groups;
import org.windrow.spatial.Stats;
import org.windrow.spatial.geometry.Crs;
import org.windrow.spatial.geometry.FieldArea;
import org.windrow.spatial.geometry.Points;
import org.windrow.spatial.geometry.Sites;
import org.windrow.spatial.geometry.Squares;
import org.windrow.spatial.mixed.Factor;
import org.windrow.spatial.mixed.FixedEffects;
import org.windrow.spatial.mixed.LetterGroups;
import org.windrow.spatial.mixed.LogLikelihood;

/** Tests whether the field's mean has changed over the seasons. */
public final class TrendBetweenSeasons {
  private static final int MOST_OBSERVATIONS = 480;
  private static final int POINTS_FOR_AN_OUTLINE = 10_000;
  private static final int CELLS_OF_THE_FIELD = 1000;
  private static final double LEVEL = 0.05;

  private TrendBetweenSeasons() {}

  public static Document fit(Task.FitSeasonTrend task, Map<String, Document> cleaned) {
    List<CleanedPoints> layers = cleaned.values().stream().map(CleanedPoints::valuesOf).toList();
    Crs crs = Crs.shared(layers.stream().map(layer -> layer.summary().crs()));
    Optional<Fact> difference =
        Comparability.difference(
            layers.stream().map(layer -> layer.summary().crop()),
            layers.stream().map(layer -> layer.summary().unit()));
    if (difference.isPresent()) {
      throw InputException.of("zoning.no-common-trend", "difference", difference.get());
    }
    Table all = Table.concat(layers.stream().map(CleanedPoints::table).toList());
    int[] seasonOf =
        IntStream.range(0, layers.size())
            .flatMap(season -> IntStream.range(0, layers.get(season).size()).map(i -> season))
            .toArray();
    Squares squares =
        Squares.atMost(
            Points.of(all),
            all.rows() <= MOST_OBSERVATIONS ? all.rows() : MOST_OBSERVATIONS / layers.size(),
            task.cellSize());
    SeasonModel model = model(all, seasonOf, layers.size(), squares);

    Map<SeasonModel.Errors, SeasonModel.Fit> fits = new EnumMap<>(SeasonModel.Errors.class);
    Arrays.stream(SeasonModel.Errors.values())
        .forEach(errors -> model.fit(errors).ifPresent(fit -> fits.put(errors, fit)));
    SeasonModel.Fit best =
        fits.values().stream()
            .min(Comparator.comparingDouble(fit -> fit.model().logLik().aic()))
            .orElseThrow(() -> InputException.of("zoning.few-sites"));
    Points positions = Points.of(all);
    FieldArea area =
        FieldArea.of(
            positions.select(Stats.sample(positions.size(), POINTS_FOR_AN_OUTLINE)),
            crs,
            Optional.empty());
    FixedEffects effects =
        model.fieldMeans(
            best, area.cells(Math.sqrt(area.outline().getArea() / CELLS_OF_THE_FIELD)).centres());
    List<double[]> contrasts = IntStream.range(0, layers.size()).mapToObj(effects::term).toList();
    List<String> letters = LetterGroups.of(effects, contrasts);
    Map<String, SeasonTrend.Mean> means = new LinkedHashMap<>();
    for (int season = 0; season < layers.size(); season++) {
      Effect mean = effects.effect(contrasts.get(season));
      means.put(
          task.layers().get(season),
          new SeasonTrend.Mean(
              mean.estimate(),
              mean.se(),
              letters.get(season),
              Stats.mean(layers.get(season).values())));
    }
    FixedEffects.WaldTest test = effects.testEqual(contrasts);
    double[] years =
        IntStream.range(0, layers.size())
            .mapToObj(
                k -> requireNonNullElse(layers.get(k).summary().season(), task.seasons().get(k)))
            .filter(label -> label.matches("\\d{4}"))
            .mapToDouble(Double::parseDouble)
            .distinct()
            .toArray();
    String per = years.length == layers.size() ? "year" : "season";
    double[] times =
        Stats.centred(
            years.length == layers.size()
                ? years
                : Stats.tabulate(layers.size(), season -> season));
    Effect slope =
        effects.effect(Stats.tabulate(times.length, term -> times[term] / Stats.dot(times, times)));
    CleaningSummary first = layers.get(0).summary();
    return Document.of(
        new SeasonTrend(
            verdict(test.p(), slope, first, per),
            first.unit(),
            means,
            test.f(),
            test.p(),
            slope,
            per,
            best.errors().label,
            compared(fits),
            best.siteVariance(),
            best.covariance().summary(),
            squares.count(),
            squares.side(),
            List.of()));
  }

  /** One observation for each square in each season in which it holds a point. */
  private static SeasonModel model(Table all, int[] seasonOf, int seasons, Squares squares) {
    int[] groupOf =
        IntStream.range(0, all.rows()).map(i -> squares.of()[i] * seasons + seasonOf[i]).toArray();
    List<int[]> groups =
        new Groups(groupOf, squares.count() * seasons)
            .members().stream().filter(group -> group.length > 0).toList();
    int[] seasonOfGroup = groups.stream().mapToInt(group -> seasonOf[group[0]]).toArray();
    return new SeasonModel(
        Sites.of(Points.of(all), all.column("value"), groups),
        groups.stream().mapToInt(group -> squares.of()[group[0]]).toArray(),
        seasonOfGroup,
        Factor.of(seasonOfGroup, seasons));
  }

  private static List<LikelihoodSummary> compared(Map<SeasonModel.Errors, SeasonModel.Fit> fits) {
    Map<SeasonModel.Errors, LogLikelihood> simpler = new EnumMap<>(SeasonModel.Errors.class);
    List<LikelihoodSummary> compared = new ArrayList<>();
    for (SeasonModel.Fit fit : fits.values()) {
      LogLikelihood own = fit.model().logLik();
      LogLikelihood independent = simpler.get(SeasonModel.Errors.INDEPENDENT);
      LogLikelihood withoutNugget =
          fit.errors() == SeasonModel.Errors.WITH_NUGGET
              ? simpler.get(SeasonModel.Errors.EXPONENTIAL)
              : null;
      compared.add(own.summary(fit.errors().label, independent, withoutNugget));
      simpler.put(fit.errors(), own);
    }
    return compared;
  }

  private static Fact verdict(double p, Effect slope, CleaningSummary layer, String per) {
    if (p >= LEVEL || slope.p() >= LEVEL) {
      return Fact.of(p >= LEVEL ? "zoning.seasons-alike" : "zoning.seasons-differ");
    }
    Quantity change = Quantity.ofLayer(Math.abs(slope.estimate()), layer.unit(), layer.crop());
    return Fact.of(
        "zoning.seasons-trend", "rose", slope.estimate() > 0, "change", change, "per", per);
  }
}
