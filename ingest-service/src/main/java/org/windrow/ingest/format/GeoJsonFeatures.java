package org.windrow.ingest.format;

import com.fasterxml.jackson.core.JsonParser;
import com.fasterxml.jackson.core.JsonProcessingException;
import java.io.IOException;
import java.io.Reader;
import java.util.Optional;
import java.util.function.Predicate;
import org.windrow.fact.Fact;
import org.windrow.model.input.InputException;
import org.windrow.model.json.Json;
import org.windrow.spatial.geometry.Crs;

/** GeoJSON: collections, features or geometries, one after another, read a feature at a time. */
final class GeoJsonFeatures implements Format {

  @Override
  public boolean recognises(String head) {
    return head.replace("\0", "").matches("(?s)\\W{0,4}?\\s*(\\[\\s*)?\\{.*");
  }

  @Override
  public Source open(Upload upload, Request request) throws IOException {
    TextFile text = TextFile.decoded(upload, null);
    String[] crs = {Crs.WGS84.name()};
    // GeoJSON before RFC 7946 could name a CRS, and GIS programs still write one.
    return FeatureRows.source(
            "GeoJSON", action -> read(text, action).ifPresent(name -> crs[0] = name))
        .withShapes(crs[0]);
  }

  /** Gives the CRS that the file names. */
  private static Optional<String> read(TextFile text, Predicate<FeatureRows.Feature> action)
      throws IOException {
    try (JsonParser json = Json.MAPPER.createParser(withoutSeparators(text.reader()))) {
      return new GeoJsonObjects(json, action).read();
    } catch (JsonProcessingException e) {
      throw new InputException(
          Fact.of(
              "format.json-malformed",
              "line",
              e.getLocation() == null ? null : e.getLocation().getLineNr()),
          e);
    }
  }

  /**
   * A text sequence of RFC 8142 has a record separator before each feature, and DOS a mark at the
   * end.
   */
  private static Reader withoutSeparators(Reader text) {
    return new java.io.FilterReader(text) {
      @Override
      public int read(char[] characters, int from, int wanted) throws IOException {
        int count = in.read(characters, from, wanted);
        for (int at = from; at < from + count; at++) {
          if (characters[at] == 0x1E || characters[at] == 0x1A) {
            characters[at] = ' ';
          }
        }
        return count;
      }
    };
  }
}
