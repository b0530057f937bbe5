package org.windrow.zoning.method;

import static java.util.Objects.requireNonNull;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.Comparator;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.Stream;
import org.windrow.fact.Fact;
import org.windrow.model.data.Document;
import org.windrow.model.input.InputException;
import org.windrow.model.job.Task;
import org.windrow.model.result.CleanedPoints;
import org.windrow.model.result.CleaningSummary;
import org.windrow.model.result.Effect;
import org.windrow.model.result.ZoneValidation;
import org.windrow.quantity.Quantity;
import org.windrow.spatial.Stats;
import org.windrow.spatial.geometry.Crs;
import org.windrow.spatial.geometry.Points;
import org.windrow.spatial.geometry.ZoneMap;
import org.windrow.spatial.mixed.CovarianceCandidates;
import org.windrow.spatial.mixed.Factor;
import org.windrow.spatial.mixed.FixedEffects;
import org.windrow.spatial.mixed.LetterGroups;

/** Compares the zone means of layers, by the mixed model whose covariance has the least AIC. */
public final class ZoneComparison {
  private static final double LEVEL = 0.05;

  private ZoneComparison() {}

  /** A layer that cannot be compared fails the whole only if no other can be. */
  public static Document compare(
      Task.ValidateZones task, Document zones, Map<String, Document> cleaned) {
    ZoneMap map = ZoneMap.of(zones, task.cellSize());
    Map<String, ZoneValidation> results = new LinkedHashMap<>();
    List<InputException> failures = new ArrayList<>();
    List<String> zoned = requireNonNull(map.summary().settings().layers());
    cleaned.forEach(
        (id, document) -> {
          try {
            results.put(
                id, compare(task, map, CleanedPoints.valuesOf(document), zoned.contains(id)));
          } catch (InputException e) {
            failures.add(e.at(Fact.of("zoning.layer", "layer", id)));
          }
        });
    if (results.isEmpty() || (task.named() && !failures.isEmpty())) {
      throw (failures.isEmpty() ? InputException.of("zoning.nothing-to-compare") : failures.get(0))
          .about("validation", "layers");
    }
    for (InputException failure : failures) {
      Fact warning = Fact.of("zoning.not-compared", "fault", failure.fact());
      results.values().forEach(result -> result.warnings().add(warning));
    }
    return Document.of(results);
  }

  private static ZoneValidation compare(
      Task.ValidateZones task, ZoneMap map, CleanedPoints layer, boolean circular) {
    Crs.shared(Stream.of(map.summary().crs(), layer.summary().crs()));
    Points all = Points.of(layer.table());
    int[] zoneOfAll = map.zonesOf(all);
    int[] inside = Stats.where(all.size(), i -> zoneOfAll[i] > 0);
    int[] zoneOf = Stats.select(zoneOfAll, inside);
    double[] values = Stats.select(layer.values(), inside);
    int[] zones = Arrays.stream(zoneOf).distinct().sorted().toArray();
    if (zones.length < 2) {
      throw InputException.of("zoning.few-zones", "zones", zones.length);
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
      double[] own = Stats.select(values, Stats.where(values.length, i -> zoneOf[i] == zone));
      means.put(
          String.valueOf(zone),
          new ZoneValidation.Mean(
              mean.estimate(), mean.se(), letters.get(z), Stats.mean(own), own.length));
      for (int other = 0; other < z; other++) {
        Effect gap = effects.difference(factor.means().get(z), factor.means().get(other));
        differences.add(new ZoneValidation.Difference(zone, zones[other], gap));
      }
    }
    double explained = VarianceExplained.of(values, zoneOf);
    return new ZoneValidation(
        verdict(test.p(), differences, explained, layer.summary()),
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
        new ArrayList<>(circular ? List.of(Fact.of("zoning.circular")) : List.of()));
  }

  private static Fact verdict(
      double p,
      List<ZoneValidation.Difference> differences,
      double explained,
      CleaningSummary layer) {
    if (p >= LEVEL) {
      double most =
          differences.stream()
              .mapToDouble(
                  difference -> Math.max(-difference.effect().lower(), difference.effect().upper()))
              .max()
              .orElseThrow();
      return Fact.of("zoning.alike", "most", Quantity.ofLayer(most, layer.unit(), layer.crop()));
    }
    List<Fact> alike =
        differences.stream()
            .filter(difference -> difference.effect().p() >= LEVEL)
            .map(
                difference ->
                    Fact.of("zoning.pair", "zone", difference.other(), "other", difference.zone()))
            .toList();
    return Fact.of("zoning.differ", "share", explained, "alike", alike);
  }
}
