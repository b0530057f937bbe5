package org.windrow.zoning.method;

import static java.util.Objects.requireNonNull;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.Comparator;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import org.windrow.model.data.Document;
import org.windrow.model.input.InputException;
import org.windrow.model.job.Task;
import org.windrow.model.result.CleanedPoints;
import org.windrow.model.result.Effect;
import org.windrow.model.result.ZoneValidation;
import org.windrow.spatial.Stats;
import org.windrow.spatial.geometry.Crs;
import org.windrow.spatial.geometry.Points;
import org.windrow.spatial.geometry.ZoneMap;
import org.windrow.spatial.mixed.CovarianceCandidates;
import org.windrow.spatial.mixed.Factor;
import org.windrow.spatial.mixed.FixedEffects;
import org.windrow.spatial.mixed.LetterGroups;
import org.windrow.text.Decimals;
import org.windrow.wording.Interim;

/** Compares the zone means of layers, by the mixed model whose covariance has the least AIC. */
public final class ZoneComparison {
  private static final double LEVEL = 0.05;

  private ZoneComparison() {}

  /** A layer that cannot be compared fails the whole only if no other can be. */
  public static Document compare(
      Task.ValidateZones task, Document zones, Map<String, Document> cleaned) {
    ZoneMap map = ZoneMap.of(zones, task.cellSize());
    Map<String, ZoneValidation> results = new LinkedHashMap<>();
    List<String> failures = new ArrayList<>();
    cleaned.forEach(
        (id, document) -> {
          try {
            results.put(
                id,
                compare(
                    task,
                    map,
                    CleanedPoints.valuesOf(document),
                    requireNonNull(map.summary().settings().layers()).contains(id)));
          } catch (InputException e) {
            failures.add("layer '" + id + "': " + e.getMessage());
          }
        });
    if (results.isEmpty() || (task.named() && !failures.isEmpty())) {
      throw new InputException(
          failures.isEmpty()
              ? "there is no layer to compare the zones on; name one in zoning.validation.layers"
              : failures.get(0));
    }
    results
        .values()
        .forEach(
            result ->
                failures.forEach(
                    failure ->
                        result
                            .warnings()
                            .add(Interim.fact("zones were not compared on " + failure))));
    return Document.of(results);
  }

  private static ZoneValidation compare(
      Task.ValidateZones task, ZoneMap map, CleanedPoints layer, boolean circular) {
    Crs.shared(Stream.of(map.summary().crs(), layer.summary().crs()));
    Points all = Points.of(layer.table());
    int[] zoneOfAll = map.zonesOf(all);
    int[] inside = Stats.where(all.size(), i -> zoneOfAll[i] > 0);
    int[] zoneOf = Arrays.stream(inside).map(i -> zoneOfAll[i]).toArray();
    double[] values = Stats.select(layer.values(), inside);
    int[] zones = Arrays.stream(zoneOf).distinct().sorted().toArray();
    if (zones.length < 2) {
      throw new InputException(
          "its points lie in "
              + zones.length
              + " of the zones; a comparison needs points in at least two");
    }

    ZoneSites sites = ZoneSites.of(all.select(inside), values, zoneOf, task);
    Factor factor =
        Factor.of(
            Arrays.stream(sites.zones()).map(zone -> Arrays.binarySearch(zones, zone)).toArray(),
            zones.length);
    List<CovarianceCandidates.Candidate> models =
        CovarianceCandidates.fit(
            sites.sites().points(), factor.design(), sites.sites().values(), task.covariance());
    CovarianceCandidates.Candidate best =
        models.stream()
            .filter(CovarianceCandidates.Candidate::allowed)
            .min(Comparator.comparingDouble(model -> model.summary().aic()))
            .orElseThrow();
    FixedEffects effects = best.fit().effects();
    FixedEffects.WaldTest test = effects.testEqual(factor.means());
    List<String> letters = LetterGroups.of(effects, factor.means());

    Map<String, ZoneValidation.Mean> means = new LinkedHashMap<>();
    List<ZoneValidation.Difference> differences = new ArrayList<>();
    for (int z = 0; z < zones.length; z++) {
      int zone = zones[z];
      Effect mean = effects.effect(factor.means().get(z));
      double[] own =
          IntStream.range(0, values.length)
              .filter(i -> zoneOf[i] == zone)
              .mapToDouble(i -> values[i])
              .toArray();
      means.put(
          String.valueOf(zone),
          new ZoneValidation.Mean(
              mean.estimate(), mean.se(), letters.get(z), Stats.mean(own), own.length));
      for (int other = 0; other < z; other++) {
        differences.add(
            new ZoneValidation.Difference(
                zone,
                zones[other],
                effects.difference(factor.means().get(z), factor.means().get(other))));
      }
    }
    double explained = VarianceExplained.of(values, zoneOf);
    return new ZoneValidation(
        Interim.fact(verdict(test.p(), differences, explained, layer.summary().unit())),
        test.p() < LEVEL,
        means,
        differences,
        test.f(),
        test.p(),
        explained,
        best.summary().name(),
        models.stream().map(CovarianceCandidates.Candidate::summary).toList(),
        best.summary().aic(),
        best.summary().logLik(),
        best.fit().covariance().summary(),
        best.fit().likelihood(),
        inside.length,
        all.size() - inside.length,
        sites.zones().length,
        sites.side(),
        new ArrayList<>(
            circular
                ? List.of(
                    Interim.fact(
                        "the zones were drawn on this layer, so a difference between them is no"
                            + " evidence"))
                : List.of()));
  }

  private static String verdict(
      double p,
      List<ZoneValidation.Difference> differences,
      double explained,
      @Nullable String unit) {
    if (p >= LEVEL) {
      double most =
          differences.stream()
              .mapToDouble(
                  difference -> Math.max(-difference.effect().lower(), difference.effect().upper()))
              .max()
              .orElseThrow();
      return "The zones do not differ in this layer by more than chance would give. A difference of"
          + " up to "
          + Decimals.amount(most, unit)
          + " cannot be ruled out.";
    }
    List<String> alike =
        differences.stream()
            .filter(difference -> difference.effect().p() >= LEVEL)
            .map(difference -> difference.other() + " and " + difference.zone())
            .toList();
    return "The zones differ in this layer, and explain "
        + Math.round(100 * explained)
        + "% of its variance."
        + (alike.isEmpty()
            ? ""
            : " Zones " + String.join(", ", alike) + " do not differ from each other.");
  }
}
