package org.windrow.ingest.farm;

import java.util.Arrays;
import java.util.List;
import java.util.Set;
import java.util.function.Function;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;
import org.locationtech.jts.geom.Envelope;
import org.windrow.model.data.ColumnRole;
import org.windrow.model.data.Document;
import org.windrow.model.data.Names;
import org.windrow.model.data.Seasons;
import org.windrow.model.data.Table;
import org.windrow.model.field.LayerKind;
import org.windrow.spatial.Stats;
import org.windrow.spatial.geometry.Points;

/**
 * The readings of a piece that lie in one field.
 *
 * @param rows null if they are the whole piece
 * @param start in seconds since 1970; NaN with no clock, as is {@code end}
 * @param ground the cells that it covers
 */
record Share(
    Piece piece, int @Nullable [] rows, int readings, double start, double end, Set<Long> ground) {
  /** A turn on the headland, or a sample that was placed by a phone, lies no further out. */
  private static final double REACH_METRES = 50;

  /** A field has a share if it holds this much of a piece, or the piece covers that much of it. */
  private static final double LEAST_OF_PIECE = 0.05;

  private static final double LEAST_OF_FIELD = 0.2;

  /** With no more than this outside its one field, a piece stays whole for cleaning to judge. */
  private static final double STRAYS = 0.02;

  private static final double CELL_DEGREES = 0.00025;

  /** Gives each field its share, and returns how many readings lie in none. */
  static int deal(Piece piece, List<FarmField> fields, Function<Selection, Document> reader) {
    Points worked = piece.worked();
    Envelope box = worked.envelope();
    List<FarmField> near = fields.stream().filter(each -> each.isNear(box, REACH_METRES)).toList();
    int[] first = places(worked, near);
    double hectares = piece.patches().stream().mapToDouble(Patch::hectares).sum();
    List<FarmField> holders =
        IntStream.range(0, near.size())
            .filter(
                k -> {
                  double share = (double) count(first, k) / first.length;
                  return share >= LEAST_OF_PIECE
                      || share * hectares >= LEAST_OF_FIELD * near.get(k).hectares();
                })
            .mapToObj(near::get)
            .toList();
    Table table = reader.apply(piece.selection()).table(Names.READINGS);
    if (holders.size() == 1 && count(places(worked, holders), -1) <= STRAYS * worked.size()) {
      holders.get(0).shares.add(of(piece, null, table));
      return 0;
    }
    int[] places = places(Points.lonLatOf(table), holders);
    for (int k = 0; k < holders.size(); k++) {
      int holder = k;
      int[] rows = Stats.where(places.length, i -> places[i] == holder);
      holders.get(k).shares.add(of(piece, rows, table.select(rows)));
    }
    return count(places, -1);
  }

  private static int count(int[] places, int place) {
    return (int) Arrays.stream(places).filter(each -> each == place).count();
  }

  /** For each position, the field that holds it or else the nearest; -1 if none is near. */
  private static int[] places(Points lonLat, List<FarmField> fields) {
    int[] places = new int[lonLat.size()];
    for (int i = 0; i < places.length; i++) {
      double least = Double.POSITIVE_INFINITY;
      places[i] = -1;
      for (int k = 0; k < fields.size() && least > 0; k++) {
        double metres = fields.get(k).distance(lonLat.x()[i], lonLat.y()[i], REACH_METRES);
        if (metres < least) {
          least = metres;
          places[i] = k;
        }
      }
    }
    return places;
  }

  private static Share of(Piece piece, int @Nullable [] rows, Table own) {
    double[] times = Stats.finite(own.numbersOrNaN(ColumnRole.TIME.key()));
    boolean dated = Seasons.of(times).isPresent();
    Points lonLat = Points.lonLatOf(own).select(Patch.worked(own, piece.kind() == LayerKind.YIELD));
    // A receiver with no fix logs a few stray dates.
    return new Share(
        piece,
        rows,
        own.rows(),
        dated ? Stats.quantile(times, STRAYS) : Double.NaN,
        dated ? Stats.quantile(times, 1 - STRAYS) : Double.NaN,
        IntStream.range(0, lonLat.size())
            .mapToObj(i -> (cell(lonLat.x()[i]) << Integer.SIZE) + cell(lonLat.y()[i]))
            .collect(Collectors.toSet()));
  }

  private static long cell(double degrees) {
    return (long) Math.floor(degrees / CELL_DEGREES);
  }

  Table of(Table ofPiece) {
    return rows == null ? ofPiece : ofPiece.select(rows);
  }

  /** As a share of the smaller's ground. */
  double groundInCommon(Share other) {
    return (double) ground.stream().filter(other.ground::contains).count()
        / Math.max(1, Math.min(ground.size(), other.ground.size()));
  }

  /** Seconds from the end of one to the start of the other; NaN if either has no clock. */
  double gapTo(Share other) {
    return Math.max(other.start - end, start - other.end);
  }
}
