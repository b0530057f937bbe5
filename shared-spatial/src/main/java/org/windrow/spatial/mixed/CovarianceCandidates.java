package org.windrow.spatial.mixed;

import static java.util.Objects.requireNonNull;

import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.concurrent.ConcurrentHashMap;
import org.jspecify.annotations.Nullable;
import org.windrow.model.field.CovarianceModel;
import org.windrow.model.field.LmmSettings;
import org.windrow.model.field.VariogramSettings;
import org.windrow.model.input.InputException;
import org.windrow.model.result.LikelihoodSummary;
import org.windrow.model.runtime.Parallel;
import org.windrow.spatial.geometry.Points;

/**
 * The covariances that some settings leave open, each fitted by REML: independent errors, and each
 * model with and without a nugget.
 */
public final class CovarianceCandidates {
  private static final String INDEPENDENT = "independent";
  private static final String WITH_NUGGET = "+nugget";

  /**
   * A fit. One that is not {@code allowed} goes against the settings, and is only for comparison.
   */
  public record Candidate(
      SpatialMixedModel.Fit fit,
      VariogramSettings settings,
      LikelihoodSummary summary,
      boolean allowed) {}

  private record Option(String name, VariogramSettings settings, boolean allowed) {}

  private CovarianceCandidates() {}

  /** Those that can be fitted, of which at least one is allowed. */
  public static List<Candidate> fit(
      Points points, List<double[]> design, double[] response, VariogramSettings given) {
    List<Option> options = options(given);
    Map<String, SpatialMixedModel.Fit> fits = new ConcurrentHashMap<>();
    Map<String, InputException> failures = new ConcurrentHashMap<>();
    Parallel.blocks(
        options.size(),
        1,
        (from, to) -> {
          Option option = options.get(from);
          try {
            fits.put(
                option.name(),
                new SpatialMixedModel(points, LmmSettings.Likelihood.AUTO)
                    .fit(design, response, option.settings()));
          } catch (InputException e) {
            failures.put(option.name(), e);
          }
        });
    List<String> allowed = options.stream().filter(Option::allowed).map(Option::name).toList();
    if (failures.keySet().containsAll(allowed)) {
      throw requireNonNull(failures.get(allowed.get(0)));
    }
    List<Candidate> candidates = new ArrayList<>();
    for (Option option : options) {
      SpatialMixedModel.Fit fit = fits.get(option.name());
      if (fit != null) {
        String name = option.name();
        LogLikelihood independent = simpler(fits, option, INDEPENDENT);
        LogLikelihood withoutNugget = simpler(fits, option, name.replace(WITH_NUGGET, ""));
        LikelihoodSummary summary = fit.logLik().summary(name, independent, withoutNugget);
        candidates.add(new Candidate(fit, option.settings(), summary, option.allowed()));
      }
    }
    return candidates;
  }

  private static @Nullable LogLikelihood simpler(
      Map<String, SpatialMixedModel.Fit> fits, Option option, String name) {
    SpatialMixedModel.Fit fit = fits.get(name);
    return fit == null || name.equals(option.name()) ? null : fit.logLik();
  }

  private static List<Option> options(VariogramSettings given) {
    Double partialSill = given.partialSill();
    if (partialSill != null && partialSill == 0) {
      return List.of(new Option(INDEPENDENT, given, true));
    }
    boolean named = given.chosenModel().isPresent();
    List<Option> options = new ArrayList<>();
    options.add(
        new Option(
            INDEPENDENT,
            new VariogramSettings(null, null, 0.0, null, null, null, null, null),
            !given.setsModel()));
    for (CovarianceModel model : given.models()) {
      Double nugget = given.nugget();
      if (nugget == null) {
        options.add(new Option(model.label(), given.with(model, 0.0), !named));
      }
      options.add(
          new Option(
              model.label() + (nugget != null && nugget == 0 ? "" : WITH_NUGGET),
              given.with(model, nugget),
              true));
    }
    return options;
  }
}
