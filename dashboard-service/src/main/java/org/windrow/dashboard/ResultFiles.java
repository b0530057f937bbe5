package org.windrow.dashboard;

import java.util.Optional;
import java.util.Set;
import java.util.function.BiFunction;
import java.util.function.Predicate;
import java.util.function.Supplier;
import java.util.stream.Stream;
import org.windrow.dashboard.export.Export;
import org.windrow.dashboard.export.Exports;
import org.windrow.dashboard.export.ResultUnits;
import org.windrow.dashboard.export.StoredResult;
import org.windrow.dashboard.export.UsbStick;
import org.windrow.messaging.kafka.UnavailableException;
import org.windrow.model.data.Names;
import org.windrow.model.event.Manifest;
import org.windrow.model.event.Service;
import org.windrow.model.event.Topic;
import org.windrow.model.field.FieldDescription;
import org.windrow.model.input.InputException;
import org.windrow.model.job.FieldStore;
import org.windrow.model.result.FieldStatus;
import org.windrow.model.result.TerminalMake;
import org.windrow.quantity.UnitSystem;
import org.windrow.wording.Wording;

/** Finds a field's results, and their files, in the cache. */
final class ResultFiles {
  private static final int ATTEMPTS = 5;

  /** One revision of one file, already taken whole from the cache. */
  record ResultFile(String mediaType, String tag, Export.Writing content) {}

  private final FieldStore cache;
  private final FieldDescription description;

  private final Predicate<Manifest> visible;

  ResultFiles(FieldStore cache, FieldDescription description, Predicate<Manifest> visible) {
    this.description = description;
    this.visible = visible;
    this.cache = cache;
  }

  /** A new revision may replace the chunks between reading the manifest and reading them. */
  static <T> T retrying(Supplier<T> reading) {
    for (int attempt = 1; ; attempt++) {
      try {
        return reading.get();
      } catch (StoredResult.SupersededException e) {
        if (attempt == ATTEMPTS) {
          throw new UnavailableException("the results keep changing while they are read", e);
        }
      }
    }
  }

  Optional<StoredResult> result(String name) {
    for (Topic topic : Service.DASHBOARD.reads()) {
      if (topic != Topic.STATUS && topic != Topic.FIELDS) {
        Manifest manifest = cache.manifest(topic, description.id(), name).orElse(null);
        if (manifest != null && visible.test(manifest)) {
          return Optional.of(
              new StoredResult(manifest, part -> cache.chunks(topic, manifest, part)));
        }
      }
    }
    return Optional.empty();
  }

  /** A summary is in the given words, and a table or map in the given units. */
  Optional<ResultFile> file(String path, Wording words, UnitSystem units) {
    Wording shown = path.endsWith(".json") ? words : Wording.DEFAULT.in(units);
    return find(
        path,
        (result, name) ->
            Exports.of(result.manifest().worded(shown), description).stream()
                .filter(export -> export.name().equals(name))
                .map(
                    export ->
                        new ResultFile(
                            export.mediaType(),
                            tag(result, shown),
                            export.prepare().apply(result, units(result, units)))));
  }

  /** Of the plans and prescriptions that are current. An outdated one must not reach the cab. */
  Export.Writing stick(TerminalMake make, FieldStatus status, Wording words, UnitSystem units) {
    UsbStick stick = new UsbStick(make, description);
    status
        .results()
        .forEach(
            (name, state) -> {
              if (!Set.of("plots", "prescription").contains(Names.kind(name))
                  || Names.isEarlierPlots(name)) {
                return;
              }
              if (state.state() == FieldStatus.State.PENDING && !state.awaitingData()) {
                throw InputException.of("cab.pending", "result", name);
              }
              if (state.state() == FieldStatus.State.DONE) {
                result(name).ifPresent(result -> stick.add(result, units(result, units)));
              } else {
                stick.leaveOut(name);
              }
            });
    return stick.zipped(words);
  }

  private ResultUnits units(StoredResult result, UnitSystem system) {
    return new ResultUnits(
        result.manifest(), description, name -> result(name).map(StoredResult::manifest), system);
  }

  Optional<ResultFile> chunks(String path) {
    return find(
        path,
        (result, name) ->
            result.manifest().parts().stream()
                .filter(part -> part.name().equals(name) && part.columns() != null)
                .map(part -> Exports.chunks(result.part(name)))
                .map(
                    lines ->
                        new ResultFile(
                            "application/x-ndjson", result.manifest().revision(), lines)));
  }

  private static String tag(StoredResult result, Wording words) {
    return result.manifest().revision()
        + (words.equals(Wording.DEFAULT)
            ? ""
            : "-" + words.units().label() + "-" + words.language().label());
  }

  private Optional<ResultFile> find(
      String path, BiFunction<StoredResult, String, Stream<ResultFile>> open) {
    String name = path.substring(path.lastIndexOf('/') + 1);
    return retrying(
        () ->
            cache.statuses(description.id()).keySet().stream()
                .filter(result -> path.equals(Names.path(result, name)))
                .flatMap(result -> result(result).stream())
                .flatMap(result -> open.apply(result, name))
                .findFirst());
  }
}
