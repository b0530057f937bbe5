package org.windrow.trial.gwr;

import static java.util.Objects.requireNonNullElse;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Optional;
import java.util.function.DoubleUnaryOperator;
import java.util.function.IntPredicate;
import java.util.function.IntToDoubleFunction;
import java.util.function.ToDoubleFunction;
import org.jspecify.annotations.Nullable;
import org.windrow.model.field.GwrSettings;
import org.windrow.model.input.InputException;
import org.windrow.model.input.Limits;
import org.windrow.model.result.LayoutSummary;
import org.windrow.spatial.Minimiser;
import org.windrow.spatial.Stats;
import org.windrow.spatial.geometry.Squares;

/** The ways to choose a bandwidth, in metres or for an adaptive window in points. */
final class Bandwidths {
  private static final int RISES_TO_STOP = 3;
  private static final int POINTS_TO_JUDGE_BY = 5000;
  private static final int FOLDS = 5;
  private static final double USEFUL_SPREAD = 0.5;
  private static final double SHARE_WITH_USEFUL_SPREAD = 0.9;

  /** A bandwidth and how it came about. */
  record Choice(Window window, String rule) {}

  private final GwrData data;
  private final GwrSettings settings;
  private final LayoutSummary layout;
  private final int[] sample;
  private @Nullable Window leastAicc;

  Bandwidths(GwrData data, GwrSettings settings, LayoutSummary layout) {
    this.data = data;
    this.settings = settings;
    this.layout = layout;
    sample = Stats.sample(data.size(), POINTS_TO_JUDGE_BY);
  }

  /**
   * The one that was asked for, or else the design's. {@code contrast} is the response to be
   * mapped.
   */
  Choice choose(double[] contrast) {
    String asked = settings.bandwidth();
    if (asked == null) {
      Optional<Window> design = byDesign();
      return design.isPresent() && layout.design() != LayoutSummary.Design.CHECKERBOARD
          ? new Choice(design.get(), GwrSettings.BY_DESIGN)
          : bySpread(contrast);
    }
    return switch (asked) {
      case GwrSettings.BY_DESIGN ->
          new Choice(
              byDesign()
                  .orElseThrow(
                      () ->
                          InputException.of(
                                  "check.no-design-bandwidth",
                                  "continuous",
                                  layout.treatments().isEmpty())
                              .about("gwr", "bandwidth")),
              asked);
      case GwrSettings.BY_SPREAD -> bySpread(contrast);
      case GwrSettings.BY_AICC -> new Choice(byAicc(), asked);
      case GwrSettings.BY_LEAVE_ONE_OUT ->
          new Choice(search(window -> BasicGwr.leaveOneOut(atSample(window), sample)), asked);
      case GwrSettings.BY_K_FOLD -> new Choice(byKFold(), asked);
      default -> new Choice(window(Double.parseDouble(asked)), "given");
    };
  }

  private Choice bySpread(double[] contrast) {
    return new Choice(widened(byDesign().orElseGet(this::byAicc), contrast), GwrSettings.BY_SPREAD);
  }

  /** Where basic GWR has the least AICc. */
  Window byAicc() {
    if (leastAicc == null) {
      leastAicc = search(window -> BasicGwr.fit(atSample(window), sample).aicc());
    }
    return leastAicc;
  }

  /** Evans's rule, which lets a window reach across one strip of every treatment. */
  private Optional<Window> byDesign() {
    Double width = layout.stripWidth();
    if (width == null || layout.treatments().isEmpty()) {
      return Optional.empty();
    }
    double size = (layout.treatments().size() - 1) * width / 2;
    if (settings.adaptive()) {
      size =
          Math.max(4, Math.min(Limits.ADAPTIVE_POINTS, data.sums().tree().meanCountWithin(size)));
    }
    return Optional.of(window(size));
  }

  /**
   * Leaves out squares several passes wide, so that a point's own neighbours do not give it away.
   */
  private Window byKFold() {
    Squares squares =
        Squares.of(
            data.points(),
            Math.max(
                0.1,
                Math.max(4 * layout.spacing(), 2 * requireNonNullElse(layout.stripWidth(), 0.0))));
    if (squares.count() < FOLDS) {
      throw InputException.of("check.too-small-for-folds").about("gwr", "bandwidth");
    }
    int[] order = Stats.shuffled(squares.count(), 1);
    List<ToDoubleFunction<Window>> folds = new ArrayList<>();
    for (int fold = 0; fold < FOLDS; fold++) {
      int own = fold;
      IntPredicate inFold = i -> order[squares.of()[i]] % FOLDS == own;
      int[] hidden = Arrays.stream(sample).filter(inFold).toArray();
      GwrData known = data.select(Stats.where(data.size(), inFold.negate()));
      if (hidden.length > 0) {
        folds.add(window -> squaredErrors(known, window, hidden));
      }
    }
    return search(window -> folds.stream().mapToDouble(fold -> fold.applyAsDouble(window)).sum());
  }

  private double squaredErrors(GwrData known, Window window, int[] hidden) {
    LocalFits fits = new LocalFits(known, window, data.points().select(hidden));
    IntToDoubleFunction error =
        i -> data.yields()[hidden[i]] - fits.predict(i, data.row(hidden[i]));
    return Arrays.stream(
            fits.each(
                i ->
                    fits.weights[i] < 1e-5
                        ? Double.POSITIVE_INFINITY
                        : Math.pow(error.applyAsDouble(i), 2)))
        .sum();
  }

  /** Widens a window until nine in ten hold half the trial's spread of treatments. */
  private Window widened(Window start, double[] contrast) {
    Window window = start;
    while (window.bandwidth() < widest()
        && Stats.quantile(atSample(window).spreads(contrast), 1 - SHARE_WITH_USEFUL_SPREAD)
            < USEFUL_SPREAD) {
      window = window(1.2 * window.bandwidth());
    }
    return window;
  }

  /** Small bandwidths are cheap, so they go first. */
  private Window search(ToDoubleFunction<Window> score) {
    DoubleUnaryOperator byLog = log -> score.applyAsDouble(window(Math.exp(log)));
    double step = Math.log(settings.adaptive() ? 1.8 : 1.4);
    double narrowest = Math.log(settings.adaptive() ? 4 : Math.max(layout.spacing(), 0.1) / 4);
    double best = Math.log(widest());
    double least = Double.POSITIVE_INFINITY;
    int rises = 0;
    for (double log = narrowest;
        log < Math.log(widest()) + step && rises < RISES_TO_STOP;
        log += step) {
      double value = byLog.applyAsDouble(log);
      if (value < least) {
        least = value;
        best = log;
        rises = 0;
      } else if (Double.isFinite(value)) {
        rises++;
      }
    }
    return window(
        Math.exp(Minimiser.between(byLog, best - step, best, best + step, 2e-3).point()[0]));
  }

  private double widest() {
    return settings.adaptive()
        ? Math.min(Limits.ADAPTIVE_POINTS, data.size())
        : Math.max(data.points().diameter(), 0.1);
  }

  private LocalFits atSample(Window window) {
    return new LocalFits(data, window, data.points().select(sample));
  }

  private Window window(double size) {
    return new Window(
        settings.kernel(),
        settings.adaptive() ? Math.min(widest(), Math.rint(size)) : size,
        settings.adaptive());
  }
}
