package org.windrow.dashboard.report;

import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import java.util.stream.Stream;
import org.apache.commons.lang3.StringUtils;
import org.windrow.model.field.UnitSystem;
import org.windrow.model.result.VerdictSummary;
import org.windrow.text.Decimals;
import org.windrow.wording.Interim;

/**
 * A part of the report, as the template reads it. All its texts are plain, and the template escapes
 * them.
 */
public record Section(
    String title,
    List<VerdictSummary.Sentences> leads,
    List<String> paragraphs,
    List<Figure> figures,
    List<ProfitChart> charts,
    List<Listing> listings,
    List<String> warnings,
    List<ForestPlot> forests) {
  /** With no forest plot. */
  public Section(
      String title,
      List<VerdictSummary.Sentences> leads,
      List<String> paragraphs,
      List<Figure> figures,
      List<ProfitChart> charts,
      List<Listing> listings,
      List<String> warnings) {
    this(title, leads, paragraphs, figures, charts, listings, warnings, new ArrayList<>());
  }

  /** A table with its caption. */
  public record Listing(String caption, List<String> header, List<List<String>> rows) {}

  Section(String title) {
    this(
        title,
        new ArrayList<>(),
        new ArrayList<>(),
        new ArrayList<>(),
        new ArrayList<>(),
        new ArrayList<>(),
        new ArrayList<>());
  }

  /** Takes at least two sentences, the conclusion first. */
  void lead(List<?> either) {
    List<String> sentences = Interim.texts(either);
    leads.add(
        new VerdictSummary.Sentences(
            sentences.get(0), sentences.get(1), null, sentences.subList(2, sentences.size())));
  }

  void list(String caption, List<String> header, Stream<List<String>> rows) {
    List<List<String>> all = rows.toList();
    if (!all.isEmpty()) {
      listings.add(new Listing(caption, header, all));
    }
  }

  /** Analyses of one trial repeat the warnings of its layout. */
  void warn(List<?> more) {
    Interim.texts(more).stream()
        .map(Section::sentence)
        .filter(warning -> !warnings.contains(warning))
        .forEach(warnings::add);
  }

  boolean hasContent() {
    return Stream.of(leads, paragraphs, figures, listings).anyMatch(parts -> !parts.isEmpty());
  }

  static String sentence(Object either) {
    String text = Interim.text(either);
    return StringUtils.capitalize(text) + (text.endsWith(".") ? "" : ".");
  }

  static String percent(double share) {
    return Decimals.rough(100 * share) + "%";
  }

  static String count(int count) {
    return String.format(Locale.ROOT, "%,d", count);
  }

  static String interval(UnitSystem.Measure measure, double lower, double upper) {
    return measure.number(lower) + " to " + measure.number(upper);
  }

  void show(Figure figure) {
    figures.add(figure);
  }
}
