package org.windrow.dashboard.export;

import static java.nio.charset.StandardCharsets.UTF_8;
import static java.util.Objects.requireNonNull;

import com.fasterxml.jackson.databind.node.ObjectNode;
import java.io.IOException;
import java.io.OutputStream;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import org.apache.parquet.conf.PlainParquetConfiguration;
import org.apache.parquet.example.data.Group;
import org.apache.parquet.example.data.simple.SimpleGroup;
import org.apache.parquet.hadoop.ParquetFileWriter;
import org.apache.parquet.hadoop.ParquetWriter;
import org.apache.parquet.hadoop.example.ExampleParquetWriter;
import org.apache.parquet.io.LocalOutputFile;
import org.apache.parquet.io.api.Binary;
import org.apache.parquet.schema.MessageType;
import org.apache.parquet.schema.MessageTypeParser;
import org.jspecify.annotations.Nullable;
import org.locationtech.jts.io.ByteOrderValues;
import org.locationtech.jts.io.WKBWriter;
import org.windrow.model.json.Json;
import org.windrow.model.runtime.ScratchFolder;
import org.windrow.quantity.Dimension;
import org.windrow.spatial.geometry.Antimeridian;

/** A prescription in the ADAPT Standard 2: a work order, whose rates are polygons in GeoParquet. */
record AdaptWorkOrder(RateMap map) {
  private static final String RECORDS = "prescription.parquet";
  private static final String RATE = "rate";
  private static final MessageType COLUMNS =
      MessageTypeParser.parseMessageType(
          "message prescription { required double rate; required binary geometry; }");
  private static final String GEO =
      "{\"version\":\"1.1.0\",\"primary_column\":\"geometry\",\"columns\":{\"geometry\":{\"encoding\":\"WKB\",\"geometry_types\":[\"Polygon\"]}}}";

  void writeZip(OutputStream out) throws IOException {
    Zip.write(
        List.of(
            Map.entry("adapt.json", file -> file.write(Json.pretty(root()).getBytes(UTF_8))),
            Map.entry(RECORDS, this::writeRecords)),
        out);
  }

  /** The standard has kilograms, litres and seeds on a hectare. */
  private double metric(@Nullable Double rate) {
    return requireNonNull(rate) * map.unit().perHectare();
  }

  private ObjectNode root() {
    ObjectNode root = Json.MAPPER.createObjectNode().put("rootSchemaVersion", "2.0.2");
    ObjectNode catalog = root.putObject("catalog");
    named(catalog, "fields", "field", map.field()).put("activeBoundaryId", "boundary");
    named(catalog, "fieldBoundaries", "boundary", map.field())
        .put("fieldId", "field")
        .putObject("boundary")
        .put("geometry", Antimeridian.cut(map.boundary()).toText());
    Dimension kind = map.unit().dimension();
    boolean seed = kind == Dimension.COUNT;
    named(catalog, "products", "product", map.product())
        .put("productTypeCode", seed ? "SEED" : "NOT_SPECIFIED")
        .put("productFormCode", seed ? "SOLID" : kind == Dimension.VOLUME ? "LIQUID" : "UNKNOWN");
    ObjectNode order =
        named(root.putObject("documents"), "workOrders", "order", map.name())
            .put("fieldId", "field");
    ObjectNode operation =
        named(order, "operations", "operation", map.product())
            .put(
                "operationTypeCode",
                seed ? "APPLICATION_SOWING_AND_PLANTING_SEEDS" : "APPLICATION_GENERAL")
            .put("spatialRecordsFile", RECORDS);
    operation.putArray("productIds").add("product");
    double usual = metric(map.defaultRate());
    named(operation, "variables", RATE, "Target rate")
        .put(
            "definitionCode",
            "Applied"
                + (seed ? "Count" : kind == Dimension.VOLUME ? "Volume" : "Mass")
                + "PerAreaTarget")
        .put("geoParquetColumnName", RATE)
        .put("productId", "product")
        .put("defaultRate", usual)
        .put("lossOfGNSSRate", usual)
        .put("outOfFieldRate", 0);
    return root;
  }

  /** Adds a list with one element. */
  private static ObjectNode named(ObjectNode parent, String list, String id, String name) {
    ObjectNode element = parent.putArray(list).addObject();
    element.putObject("id").put("referenceId", id);
    return element.put("name", name);
  }

  private void writeRecords(OutputStream out) throws IOException {
    try (ScratchFolder scratch = ScratchFolder.create()) {
      Path file = scratch.newFile();
      try (ParquetWriter<Group> records =
          ExampleParquetWriter.builder(new LocalOutputFile(file))
              .withConf(new PlainParquetConfiguration())
              .withWriteMode(ParquetFileWriter.Mode.OVERWRITE)
              .withType(COLUMNS)
              .withExtraMetaData(Map.of("geo", GEO))
              .build()) {
        WKBWriter wkb = new WKBWriter(2, ByteOrderValues.LITTLE_ENDIAN);
        for (RateMap.Area patch : map.patches()) {
          records.write(
              new SimpleGroup(COLUMNS)
                  .append(RATE, metric(patch.rate()))
                  .append("geometry", Binary.fromConstantByteArray(wkb.write(patch.ground()))));
        }
      }
      Files.copy(file, out);
    }
  }
}
