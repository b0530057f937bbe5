package org.windrow.ingest.format;

import com.fasterxml.jackson.databind.JsonNode;
import java.io.IOException;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.time.Duration;
import java.time.Instant;
import java.util.List;
import java.util.Map;
import java.util.function.Predicate;
import java.util.stream.Collectors;
import org.apache.parquet.ParquetReadOptions;
import org.apache.parquet.column.ColumnDescriptor;
import org.apache.parquet.column.ColumnReader;
import org.apache.parquet.column.impl.ColumnReadStoreImpl;
import org.apache.parquet.column.page.PageReadStore;
import org.apache.parquet.conf.PlainParquetConfiguration;
import org.apache.parquet.example.DummyRecordConverter;
import org.apache.parquet.hadoop.ParquetFileReader;
import org.apache.parquet.io.LocalInputFile;
import org.apache.parquet.schema.MessageType;
import org.apache.parquet.schema.PrimitiveType;
import org.jspecify.annotations.Nullable;
import org.locationtech.jts.geom.Coordinate;
import org.locationtech.jts.geom.Geometry;
import org.windrow.model.input.InputException;
import org.windrow.model.json.Json;
import org.windrow.spatial.geometry.Crs;
import org.windrow.text.Decimals;

/** GeoParquet, or a plain Parquet table whose columns hold the position. Lists are left out. */
final class GeoParquet implements Format {
  @Override
  public boolean recognises(String head) {
    return head.startsWith("PAR1");
  }

  @Override
  public Source open(Upload upload, Request request) throws IOException {
    try (ParquetFileReader file = reader(upload, new ParquetCodecs())) {
      Row.requireFewRows(file.getRecordCount());
      if (file.getRowGroups().stream()
          .anyMatch(group -> group.getCompressedSize() > ParquetCodecs.MOST_BYTES)) {
        throw ParquetCodecs.tooLarge();
      }
      JsonNode geo =
          Json.MAPPER.readTree(
              file.getFileMetaData().getKeyValueMetaData().getOrDefault("geo", "{}"));
      String shapeName = geo.path("primary_column").asText("geometry");
      JsonNode described = geo.path("columns").path(shapeName);
      if (!described.path("encoding").asText("WKB").matches("WKB|point")) {
        throw InputException.of("format.not-wkb");
      }
      Map<Boolean, List<ColumnDescriptor>> byUse =
          file.getFileMetaData().getSchema().getColumns().stream()
              .filter(column -> column.getMaxRepetitionLevel() == 0)
              .collect(Collectors.partitioningBy(column -> column.getPath()[0].equals(shapeName)));
      List<ColumnDescriptor> shape = byUse.getOrDefault(true, List.of());
      List<ColumnDescriptor> cells = byUse.getOrDefault(false, List.of());
      Source source =
          new Source(
              shape.isEmpty() ? "Parquet" : "GeoParquet",
              cells.stream().map(column -> String.join(".", column.getPath())).toList(),
              action -> rows(upload, shape, cells, action));
      return shape.isEmpty() ? source : source.withShapes(crs(described.path("crs")));
    }
  }

  private static ParquetFileReader reader(Upload upload, ParquetCodecs codecs) throws IOException {
    return new ParquetFileReader(
        new LocalInputFile(upload.file()),
        ParquetReadOptions.builder(new PlainParquetConfiguration())
            .withCodecFactory(codecs)
            .build());
  }

  /** One that is left out is WGS 84, and one that is null is unknown. */
  private static @Nullable String crs(JsonNode crs) {
    return crs.isMissingNode()
        ? Crs.WGS84.name()
        : crs.isNull() ? null : crs.isTextual() ? crs.asText() : ProjJson.text(crs);
  }

  private static void rows(
      Upload upload,
      List<ColumnDescriptor> shape,
      List<ColumnDescriptor> cells,
      Predicate<Row> action)
      throws IOException {
    ParquetCodecs codecs = new ParquetCodecs();
    try (ParquetFileReader file = reader(upload, codecs)) {
      MessageType schema = file.getFileMetaData().getSchema();
      int number = 0;
      for (PageReadStore group = file.readNextRowGroup();
          group != null;
          group = file.readNextRowGroup()) {
        codecs.startRowGroup();
        ColumnReadStoreImpl store =
            new ColumnReadStoreImpl(
                group,
                new DummyRecordConverter(schema).getRootConverter(),
                schema,
                file.getFileMetaData().getCreatedBy());
        List<ColumnReader> geometry = shape.stream().map(store::getColumnReader).toList();
        List<ColumnReader> columns = cells.stream().map(store::getColumnReader).toList();
        for (long row = 0; row < group.getRowCount(); row++) {
          List<String> texts =
              columns.stream().map(column -> isPresent(column) ? text(column) : "").toList();
          if (!action.test(new Row(++number, 0, texts, shape(geometry)))) {
            return;
          }
          columns.forEach(ColumnReader::consume);
          geometry.forEach(GeoParquet::pass);
        }
      }
    } catch (OutOfMemoryError e) {
      // The library makes an array for as many values as a page's header claims.
      throw new InputException(ParquetCodecs.tooLarge().fact(), e);
    }
  }

  private static boolean isPresent(ColumnReader column) {
    return column.getCurrentDefinitionLevel() == column.getDescriptor().getMaxDefinitionLevel();
  }

  private static void pass(ColumnReader column) {
    if (isPresent(column)) {
      column.skip();
    }
    column.consume();
  }

  private static @Nullable Geometry shape(List<ColumnReader> parts) throws IOException {
    if (parts.isEmpty() || !isPresent(parts.get(0))) {
      return null;
    }
    if (parts.size() == 1 && parts.get(0).getBinary().length() > Vertices.MOST_BYTES) {
      throw Vertices.tooMany();
    }
    return parts.size() == 1
        ? Wkb.read(parts.get(0).getBinary().getBytes())
        : FeatureRows.GEOMETRY.createPoint(
            new Coordinate(parts.get(0).getDouble(), parts.get(1).getDouble()));
  }

  private static String text(ColumnReader column) {
    PrimitiveType type = column.getDescriptor().getPrimitiveType();
    return switch (type.getPrimitiveTypeName()) {
      case DOUBLE -> Decimals.exact(column.getDouble());
      case FLOAT -> Float.toString(column.getFloat());
      case BOOLEAN -> String.valueOf(column.getBoolean());
      case INT32 -> type.stringifier().stringify(column.getInteger());
      case INT64 -> type.stringifier().stringify(column.getLong());
      case INT96 -> {
        // Spark's timestamp: nanoseconds of the day, then the Julian day.
        ByteBuffer time = column.getBinary().toByteBuffer().order(ByteOrder.LITTLE_ENDIAN);
        yield Instant.EPOCH
            .plusNanos(time.getLong())
            .plus(Duration.ofDays(time.getInt() - 2_440_588L))
            .toString();
      }
      default -> {
        Row.requireShort(column.getBinary().length());
        yield type.getLogicalTypeAnnotation() == null
            ? column.getBinary().toStringUsingUTF8()
            : type.stringifier().stringify(column.getBinary());
      }
    };
  }
}
