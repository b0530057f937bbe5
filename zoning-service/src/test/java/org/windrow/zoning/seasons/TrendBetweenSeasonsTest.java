package org.windrow.zoning.seasons;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import java.util.LinkedHashMap;
import java.util.Map;
import java.util.function.DoubleUnaryOperator;
import java.util.function.IntFunction;
import java.util.stream.IntStream;
import org.apache.commons.math3.linear.LUDecomposition;
import org.apache.commons.math3.linear.MatrixUtils;
import org.apache.commons.math3.linear.RealMatrix;
import org.apache.commons.math3.linear.RealVector;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.windrow.model.data.Document;
import org.windrow.model.data.Names;
import org.windrow.model.job.Task;
import org.windrow.model.result.Effect;
import org.windrow.model.result.SeasonTrend;
import org.windrow.simulator.Documents;
import org.windrow.simulator.Layouts;
import org.windrow.simulator.SimulatedLayer;
import org.windrow.spatial.Stats;
import org.windrow.spatial.geometry.Points;
import org.windrow.spatial.geometry.Sites;
import org.windrow.spatial.mixed.Factor;
import org.windrow.wording.Wording;

@Tag("slow")
class TrendBetweenSeasonsTest {
  private static final Task.FitSeasonTrend TASK =
      Documents.task(
          "layers: [{id: a, season: 2005}, {id: b, season: 2008}, {id: c, season: 2011}]\n"
              + "stability: {}",
          Names.SEASON_TREND,
          Task.FitSeasonTrend.class);

  private static double[] read(Points points, int run, int season) {
    double[] lasting = new SimulatedLayer(100, 0, 4L * run).read(points);
    double[] own = new SimulatedLayer(50, 0.5, 4L * run + 1 + season).read(points);
    return Stats.tabulate(own.length, i -> lasting[i] + 0.5 * own[i] - 0.6 * season);
  }

  private static SeasonTrend fit(int run, IntFunction<Points> sites) {
    Map<String, Document> layers = new LinkedHashMap<>();
    IntStream.range(0, 3)
        .forEach(
            season ->
                layers.put(
                    TASK.layers().get(season),
                    Documents.cleaned(
                        sites.apply(season), read(sites.apply(season), run, season))));
    return TrendBetweenSeasons.fit(TASK, layers).summary(SeasonTrend.class);
  }

  @Test
  void theSlopesIntervalHoldsTheFieldsTrueChange() {
    Points field = Layouts.grid(40, 40, 10);
    assertThat(
            Stats.mean(
                Stats.tabulate(
                    40,
                    run -> {
                      Effect slope =
                          fit(
                                  run,
                                  season ->
                                      Layouts.scattered(
                                          30, 400, run % 2 == 0 ? run : 100L * run + season))
                              .slope();
                      double truth =
                          (Stats.mean(read(field, run, 2)) - Stats.mean(read(field, run, 0))) / 6;
                      return slope.lower() < truth && truth < slope.upper() ? 1 : 0;
                    })))
        .isGreaterThanOrEqualTo(0.85);
  }

  @Test
  void wholeMapsGiveTheirOwnMeans() {
    SeasonTrend trend = fit(1, season -> Layouts.passes(400, 9, 3, season));
    assertThat(trend.seasons().values())
        .allMatch(mean -> Math.abs(mean.mean() - mean.plainMean()) < 0.06)
        .map(SeasonTrend.Mean::letters)
        .containsExactly("a", "b", "c");
    assertThat(Wording.DEFAULT.say(trend.verdict())).contains("fell by", "t/ha a year");
  }

  @Test
  void theLikelihoodIsThatOfTheWholeMatrix() {
    Points sites = Layouts.scattered(25, 300, 1);
    int[] siteOf = IntStream.range(0, 70).map(i -> i % 25).toArray();
    int[] seasonOf = IntStream.range(0, 70).map(i -> i / 25).toArray();
    double[] y = Stats.tabulate(70, i -> read(sites, 1, seasonOf[i])[siteOf[i]]);
    Factor seasons = Factor.of(seasonOf, 3);
    SeasonModel.Fit fit =
        new SeasonModel(new Sites(sites.select(siteOf), y), siteOf, seasonOf, seasons)
            .fit(SeasonModel.Errors.WITH_NUGGET)
            .orElseThrow();
    DoubleUnaryOperator logLik =
        siteVariance -> {
          LUDecomposition v =
              new LUDecomposition(
                  MatrixUtils.createRealMatrix(
                      IntStream.range(0, 70)
                          .mapToObj(
                              i ->
                                  Stats.tabulate(
                                      70,
                                      j ->
                                          (siteOf[i] == siteOf[j] ? siteVariance : 0)
                                              + (i == j ? fit.covariance().nugget() : 0)
                                              + (seasonOf[i] == seasonOf[j]
                                                  ? fit.covariance()
                                                      .between(sites.distance(siteOf[i], siteOf[j]))
                                                  : 0)))
                          .toArray(double[][]::new)));
          RealMatrix x =
              MatrixUtils.createRealMatrix(seasons.design().toArray(double[][]::new)).transpose();
          RealVector response = MatrixUtils.createRealVector(y);
          LUDecomposition information =
              new LUDecomposition(x.transpose().multiply(v.getSolver().solve(x)));
          RealVector residuals =
              response.subtract(
                  x.operate(
                      information.getSolver().solve(x.preMultiply(v.getSolver().solve(response)))));
          return -0.5
              * (67 * Math.log(2 * Math.PI)
                  + Math.log(v.getDeterminant())
                  + Math.log(information.getDeterminant())
                  + residuals.dotProduct(v.getSolver().solve(residuals)));
        };
    assertThat(fit.model().logLik().value())
        .isCloseTo(logLik.applyAsDouble(fit.siteVariance()), within(1e-6))
        .isGreaterThan(logLik.applyAsDouble(1.1 * fit.siteVariance()))
        .isGreaterThan(logLik.applyAsDouble(0.9 * fit.siteVariance()));
  }
}
