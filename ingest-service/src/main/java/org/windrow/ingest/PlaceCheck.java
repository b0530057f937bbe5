package org.windrow.ingest;

import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import java.util.Optional;
import org.windrow.fact.Fact;
import org.windrow.model.event.Extent;
import org.windrow.model.input.Limits;
import org.windrow.quantity.Quantity;
import org.windrow.quantity.Unit;

/**
 * Finds a file that belongs to another field, by how far it lies from this one's data.
 *
 * <p>The layers say where a field is. Its shapes count only while it has none, since one boundary
 * file may hold the fields of several farms.
 */
final class PlaceCheck {
  /** The parcels of one field may lie some way apart. */
  private static final double PARCELS_METRES = 5000;

  /**
   * A farm's next field is nearer than that, and its file must not take the place of this one's.
   */
  private static final double SAME_GROUND_METRES = 250;

  /** A file, or a layer's live readings. */
  record Placed(FileSlot slot, Extent extent) {
    double metresTo(Placed other) {
      return extent.metresTo(other.extent);
    }
  }

  /** A file that is too far from {@code nearest}, which is stored or else came with it. */
  record Stray(Placed file, Placed nearest) {
    Fact fact(String field, String fileName) {
      return Fact.of(
          "upload.elsewhere",
          "file",
          fileName,
          "lies",
          position(file.extent),
          "distance",
          Quantity.of(file.metresTo(nearest) / 1000, Unit.of("km")),
          "field",
          field,
          "other",
          nearest.slot.path(),
          "otherLies",
          position(nearest.extent));
    }

    private static Fact position(Extent extent) {
      return Fact.of(
          "upload.position",
          "lat",
          Math.rint(extent.middleLat() * 1000) / 1000,
          "lon",
          Math.rint(extent.middleLon() * 1000) / 1000);
    }
  }

  private PlaceCheck() {}

  /**
   * The first of the files that are sent which lies too far from the stored ones or its fellows.
   */
  static Optional<Stray> stray(List<Placed> stored, List<Placed> sent) {
    if (sent.isEmpty()) {
      return Optional.empty();
    }
    return sent.stream()
        .flatMap(file -> replacingOtherGround(stored, file).stream())
        .findFirst()
        .or(() -> beyondTheParcels(stored, sent));
  }

  private static Optional<Stray> replacingOtherGround(List<Placed> stored, Placed file) {
    if ((!file.slot.isLayer() && !file.slot.equals(FileSlot.BOUNDARY))
        || stored.stream().noneMatch(placed -> placed.slot.equals(file.slot))) {
      return Optional.empty();
    }
    List<Placed> ground =
        stored.stream()
            .filter(placed -> placed.slot.isLayer() || placed.slot.equals(file.slot))
            .toList();
    return Optional.of(new Stray(file, nearest(ground, file)))
        .filter(found -> file.metresTo(found.nearest) > SAME_GROUND_METRES);
  }

  /**
   * Grows the field from what is stored, or in a new one from the file that most others are near.
   */
  private static Optional<Stray> beyondTheParcels(List<Placed> stored, List<Placed> sent) {
    List<Placed> field = new ArrayList<>(stored.isEmpty() ? List.of(central(sent)) : stored);
    List<Placed> outside = new ArrayList<>(sent);
    while (!outside.isEmpty()) {
      List<Placed> marks = landmarks(field);
      List<Placed> joining = outside.stream().filter(file -> neighbours(marks, file) > 0).toList();
      if (joining.isEmpty()) {
        return Optional.of(new Stray(outside.get(0), nearest(marks, outside.get(0))));
      }
      // One layer joins first, and then says more closely where the field is than shapes do.
      Placed next = landmarks(joining).get(0);
      field.add(next);
      outside.remove(next);
    }
    return Optional.empty();
  }

  private static Placed central(List<Placed> files) {
    return landmarks(files).stream()
        .min(
            Comparator.<Placed>comparingLong(file -> -neighbours(files, file))
                .thenComparing(file -> file.slot.kind()))
        .orElseThrow();
  }

  private static List<Placed> landmarks(List<Placed> all) {
    List<Placed> layers = all.stream().filter(placed -> placed.slot.isLayer()).toList();
    return layers.isEmpty() ? all : layers;
  }

  private static long neighbours(List<Placed> others, Placed file) {
    double most =
        file.slot.kind() == FileSlot.Kind.AB_LINE ? Limits.AB_LINE_METRES : PARCELS_METRES;
    return others.stream().filter(other -> file.metresTo(other) <= most).count();
  }

  private static Placed nearest(List<Placed> others, Placed file) {
    return others.stream().min(Comparator.comparingDouble(file::metresTo)).orElseThrow();
  }
}
