package org.windrow.dashboard.report;

import java.util.ArrayList;
import java.util.List;
import java.util.function.IntUnaryOperator;
import java.util.stream.Stream;
import org.locationtech.jts.geom.Geometry;
import org.windrow.fact.Fact;
import org.windrow.model.data.Table;
import org.windrow.model.story.Conclusion;
import org.windrow.quantity.Quantity;
import org.windrow.spatial.geometry.Crs;
import org.windrow.spatial.geometry.Points;
import org.windrow.wording.Wording;

/**
 * A part of the report, which takes facts and gives the template their words. All its texts are
 * plain, and the template escapes them.
 */
public final class Section {
  public final String title;

  /** Whether it is a part of the section before it. */
  public final boolean minor;

  public final List<Conclusion> leads = new ArrayList<>();
  public final List<String> sentences = new ArrayList<>();
  public final List<Figure> figures = new ArrayList<>();
  public final List<StripChart> strips = new ArrayList<>();
  public final List<ProfitChart> charts = new ArrayList<>();
  public final List<ForestPlot> forests = new ArrayList<>();
  public final List<Listing> listings = new ArrayList<>();
  public final List<String> warnings = new ArrayList<>();
  private final Wording words;

  /** A table with its caption. */
  public record Listing(String caption, List<String> header, List<List<String>> rows) {}

  Section(Wording words, String title, boolean minor) {
    this.words = words;
    this.title = title;
    this.minor = minor;
  }

  void tell(Fact fact) {
    sentences.add(words.sentence(fact));
  }

  /** The header's message has a bar between columns. A cell is any value that a fact takes. */
  void list(Fact caption, Fact header, Stream<List<?>> rows) {
    List<List<String>> all =
        rows.map(row -> row.stream().map(cell -> words.value(cell, "")).toList()).toList();
    if (!all.isEmpty()) {
      listings.add(
          new Listing(words.say(caption), List.of(words.say(header).split("\\|", -1)), all));
    }
  }

  void warn(List<Fact> more) {
    more.stream().map(words::sentence).distinct().forEach(warnings::add);
  }

  /** A map of cells, on a scale of colours. */
  void shade(Fact title, Table cells, double cellSize, double[] values, Ramp ramp, Quantity unit) {
    shade(
        title,
        MapPicture.ofCells(Points.of(cells), cellSize, i -> ramp.colour(values[i]), Figure.PIXELS),
        ramp,
        unit);
  }

  void shade(Fact title, MapPicture picture, Ramp ramp, Quantity unit) {
    String low = words.value(unit.with(ramp.low()), "");
    String high = words.value(unit.with(ramp.high()), "");
    figures.add(
        low.equals(high)
            ? Figure.of(
                words,
                title,
                picture,
                List.of(),
                List.of(),
                List.of(new Figure.Key(Ramp.hex(ramp.colour(ramp.low())), low)))
            : Figure.of(words, title, picture, ramp.stops(), List.of(low, high), List.of()));
  }

  /** A cell's class is its place among the keys, or negative for none. */
  void classify(
      Fact title, Table cells, double cellSize, IntUnaryOperator classes, List<Figure.Key> keys) {
    classify(
        title,
        MapPicture.ofCells(
            Points.of(cells), cellSize, Figure.colours(classes, keys), Figure.PIXELS),
        keys);
  }

  void classify(Fact title, MapPicture picture, List<Figure.Key> keys) {
    figures.add(Figure.of(words, title, picture, List.of(), List.of(), keys));
  }

  /** Takes shapes in longitude and latitude, and a key for each. */
  void draw(Fact title, List<Geometry> shapes, String crs, List<Figure.Key> keys) {
    List<Geometry> projected = shapes.stream().map(Crs.named(crs)::fromLonLat).toList();
    classify(
        title,
        MapPicture.ofAreas(projected, Figure.colours(area -> area, keys), Figure.PIXELS),
        keys.stream().distinct().toList());
  }

  Figure.Key key(String colour, Object label) {
    return new Figure.Key(colour, words.value(label, ""));
  }

  boolean hasContent() {
    return Stream.of(leads, sentences, figures, charts, listings)
        .anyMatch(parts -> !parts.isEmpty());
  }
}
