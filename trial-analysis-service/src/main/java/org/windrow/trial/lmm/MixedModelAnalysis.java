package org.windrow.trial.lmm;

import static org.windrow.model.InputException.quote;

import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Set;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;
import org.windrow.model.Decimals;
import org.windrow.model.InputException;
import org.windrow.model.Spelling;
import org.windrow.model.data.Document;
import org.windrow.model.field.LmmSettings;
import org.windrow.model.plan.Task;
import org.windrow.model.result.Effect;
import org.windrow.model.result.LmmSummary;
import org.windrow.spatial.Stats;
import org.windrow.spatial.mixed.FixedEffects;
import org.windrow.spatial.mixed.SpatialMixedModel;
import org.windrow.trial.design.TrialPoints;

/**
 * Treatment effects under spatially correlated errors, beside those that ignore the correlation.
 */
public final class MixedModelAnalysis {
  private static final int MAX_LEVELS = 50;
  private static final Set<String> CONTROL_NAMES = Set.of("control", "check", "untreated", "none");

  private MixedModelAnalysis() {}

  public static Document run(Task.Lmm task, Document cleaned) {
    String named = task.treatment() != null ? task.treatment() : task.rate();
    TrialPoints trial =
        TrialPoints.of(cleaned, named != null ? List.of(named) : List.of("treatment", "rate"));
    List<String> levels = trial.levels();
    boolean isRate =
        task.treatment() == null && (task.rate() != null || trial.column().equals("rate"));
    Map<String, double[]> terms = new LinkedHashMap<>();
    double[] rates = isRate ? trial.rates() : new double[0];
    String control =
        isRate && levels.size() > TrialPoints.MAX_RATE_LEVELS
            ? null
            : control(task.control(), levels, trial.column());
    if (control == null) {
      terms.put(trial.column(), Stats.centred(rates));
    } else {
      levels.stream()
          .filter(level -> !level.equals(control))
          .forEach(
              level ->
                  terms.put(
                      level,
                      Stats.tabulate(
                          trial.size(), i -> trial.treatments()[i].equals(level) ? 1 : 0)));
    }

    List<double[]> design = new ArrayList<>(List.of(Stats.tabulate(trial.size(), i -> 1)));
    design.addAll(terms.values());
    LmmSettings settings = task.settings();
    design.addAll(trial.points().trendColumns(settings.trend()));
    SpatialMixedModel.Fit fit =
        SpatialMixedModel.fit(
            trial.points(), design, trial.yields(), settings.covariance(), settings.likelihood());
    FixedEffects.WaldTest test =
        fit.effects()
            .test(IntStream.rangeClosed(1, terms.size()).mapToObj(fit.effects()::term).toList());
    return Document.of(
        new LmmSummary(
            trial.size(),
            trial.column(),
            trial.layer().unit(),
            control,
            effects(terms.keySet(), fit.effects()),
            effects(terms.keySet(), fit.independent()),
            test.f(),
            test.p(),
            fit.logLik().value(),
            fit.logLik().aic(),
            fit.covariance().summary(),
            settings.trend(),
            fit.likelihood(),
            trial.warnings()));
  }

  /** The level that was named, or one that is called a control, or else the first. */
  private static String control(@Nullable String given, List<String> levels, String column) {
    if (levels.size() > MAX_LEVELS) {
      throw new InputException(
          "the column "
              + quote(column)
              + " has "
              + levels.size()
              + " treatments, and the limit is "
              + MAX_LEVELS
              + "; if it is a rate, name it under 'rate'");
    }
    if (given == null) {
      return levels.stream()
          .filter(level -> CONTROL_NAMES.contains(level.toLowerCase(Locale.ROOT)))
          .findFirst()
          .orElse(levels.get(0));
    }
    return levels.stream()
        .filter(
            level ->
                level.equals(given)
                    || (Decimals.parse(given).isPresent()
                        && Decimals.parse(level).equals(Decimals.parse(given))))
        .findFirst()
        .orElseThrow(
            () ->
                new InputException(
                    "control: no kept point has the treatment "
                        + quote(given)
                        + "; "
                        + Spelling.suggest(given, levels)));
  }

  private static Map<String, Effect> effects(Set<String> names, FixedEffects fixed) {
    Map<String, Effect> effects = new LinkedHashMap<>();
    for (String name : names) {
      effects.put(name, fixed.effect(fixed.term(effects.size() + 1)));
    }
    return effects;
  }
}
