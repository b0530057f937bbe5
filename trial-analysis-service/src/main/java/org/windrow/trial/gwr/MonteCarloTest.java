package org.windrow.trial.gwr;

import static java.util.Objects.requireNonNull;

import java.util.List;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.function.DoubleConsumer;
import java.util.function.ToDoubleBiFunction;
import org.windrow.model.data.Document;
import org.windrow.model.field.GwrSettings;
import org.windrow.model.result.MonteCarloSummary;
import org.windrow.model.runtime.Parallel;
import org.windrow.spatial.Permutations;
import org.windrow.spatial.Stats;
import org.windrow.spatial.geometry.Points;
import org.windrow.trial.design.TrialPoints;

/** Tests whether the local responses vary more than they would by chance. */
public final class MonteCarloTest {
  private static final int PROBES = 1000;

  private MonteCarloTest() {}

  public static Document run(TrialPoints trial, GwrSettings settings, DoubleConsumer progress) {
    int runs = requireNonNull(settings.monteCarlo());
    GwrModel model = GwrModel.of(trial, settings);
    GwrData data = model.data();
    Window window = new Bandwidths(data, settings, trial.layout()).choose(model.main()).window();
    Points sample = data.points().select(Stats.sample(data.size(), PROBES));
    Points probes =
        sample.select(
            Stats.where(
                sample.size(), new LocalFits(data, window, sample).determines(model.main())));
    if (probes.size() < 2) {
      throw GwrModel.tooNarrow(null);
    }
    ToDoubleBiFunction<List<double[]>, double[]> spread =
        (columns, yields) -> {
          LocalFits fits = new LocalFits(data.with(columns, yields), window, probes);
          return Stats.sd(fits.each(i -> Stats.dot(model.main(), fits.slopes(i))));
        };
    double observed = spread.applyAsDouble(data.columns(), data.yields());
    CorrelatedErrors errors = model.errors();
    AtomicInteger done = new AtomicInteger();
    // One response for the whole field adds the same to every local one, so the errors alone will
    // do.
    double[] reached =
        Parallel.sum(
            runs,
            1,
            2,
            (run, end, counts) -> {
              int[] order = Permutations.shuffle(data.size(), run);
              counts[0] =
                  spread.applyAsDouble(data.columns(), errors.draw(run)) >= observed ? 1 : 0;
              List<double[]> shuffled =
                  data.columns().stream().map(column -> Stats.select(column, order)).toList();
              double ofShuffled =
                  spread.applyAsDouble(shuffled, Stats.select(data.yields(), order));
              counts[1] = ofShuffled >= observed ? 1 : 0;
              progress.accept((double) done.incrementAndGet() / runs);
            });
    return Document.of(
        new MonteCarloSummary(
            runs,
            window.bandwidth(),
            observed,
            (reached[0] + 1) / (runs + 1),
            (reached[1] + 1) / (runs + 1)));
  }
}
