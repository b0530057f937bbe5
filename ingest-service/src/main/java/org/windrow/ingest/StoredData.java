package org.windrow.ingest;

import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import org.jspecify.annotations.Nullable;
import org.windrow.messaging.cache.FieldDirectory;
import org.windrow.messaging.cache.StoredField;
import org.windrow.model.event.Extent;
import org.windrow.model.event.Status;
import org.windrow.model.event.Topic;
import org.windrow.model.field.FieldDescription;

/** Which files and live readings a field has, and where they lie. For one thread. */
final class StoredData {
  private final StoredField field;
  private final FieldDirectory directory;
  private @Nullable Map<String, List<Extent>> live;

  StoredData(StoredField field, FieldDirectory directory) {
    this.field = field;
    this.directory = directory;
  }

  StoredField field() {
    return field;
  }

  boolean fieldExists() {
    return field.description().isPresent() || !uploads().isEmpty() || !live().isEmpty();
  }

  List<Status> uploads() {
    return field.statuses().values().stream()
        .filter(status -> status.topic() == Topic.FILES)
        .toList();
  }

  Optional<Status> upload(FileSlot slot) {
    return Optional.ofNullable(field.statuses().get(slot.upload()));
  }

  /** Whether a file sent there would replace a file or live readings. */
  boolean holds(FileSlot slot) {
    return upload(slot).isPresent() || (slot.isLayer() && live().containsKey(slot.id()));
  }

  /** Of the data that have positions on the earth, and that the description has not dropped. */
  List<PlaceCheck.Placed> places() {
    List<PlaceCheck.Placed> places = new ArrayList<>();
    for (Status upload : uploads()) {
      FileSlot.ofUpload(upload.name())
          .ifPresent(
              slot ->
                  extent(upload).ifPresent(lies -> places.add(new PlaceCheck.Placed(slot, lies))));
    }
    live()
        .forEach(
            (layer, extents) ->
                extents.forEach(
                    lies ->
                        places.add(new PlaceCheck.Placed(FileSlot.Kind.LAYER.of(layer), lies))));
    Optional<FieldDescription> described = field.description();
    places.removeIf(placed -> !described.map(placed.slot()::isIn).orElse(true));
    return places;
  }

  /** As it was last read, since a later {@code crs} moves it; or else as it was when it came. */
  private Optional<Extent> extent(Status upload) {
    String revision = upload.stored().map(Status.Stored::revision).orElse("");
    return field.statuses().values().stream()
        .flatMap(status -> Optional.ofNullable(status.outcome()).stream())
        .filter(read -> read.stored() != null)
        .filter(read -> revision.equals(read.basis().inputs().get(upload.name())))
        .findFirst()
        .or(() -> Optional.ofNullable(upload.outcome()))
        .map(Status.Outcome::extent);
  }

  private Map<String, List<Extent>> live() {
    if (live == null) {
      live = directory.liveLayers(field);
    }
    return live;
  }
}
