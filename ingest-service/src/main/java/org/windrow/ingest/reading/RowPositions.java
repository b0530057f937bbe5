package org.windrow.ingest.reading;

import java.util.Arrays;
import java.util.Optional;
import org.jspecify.annotations.Nullable;
import org.locationtech.jts.geom.Coordinate;
import org.locationtech.jts.geom.Geometry;
import org.windrow.ingest.format.Row;
import org.windrow.ingest.format.Source;
import org.windrow.model.data.Quantity;
import org.windrow.spatial.geometry.Crs;
import org.windrow.spatial.geometry.WktCrs;

/** Collects the position of each row: its shape's, or else that in its columns. */
record RowPositions(ColumnChoice choice, NumberCells cells) {
  Optional<Geometry> shape(Row row) {
    if (!choice.columns().containsKey(Quantity.X)) {
      return Optional.ofNullable(row.shape())
          .filter(
              shape ->
                  !shape.isEmpty()
                      && Arrays.stream(shape.getCoordinates()).allMatch(Coordinate::isValid));
    }
    Coordinate position =
        new Coordinate(
            cells.number(row, choice.column(Quantity.X)),
            cells.number(row, choice.column(Quantity.Y)));
    return position.isValid()
        ? Optional.of(ShapeReader.GEOMETRY.createPoint(position))
        : Optional.empty();
  }

  /** The CRS that the user gives, or else the one that the file declares. */
  static @Nullable Crs crs(Source source, @Nullable String given) {
    return given != null ? Crs.named(given) : source.crs().map(WktCrs::parse).orElse(null);
  }
}
