package org.windrow.trial.design;

import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import org.windrow.model.data.ColumnRole;
import org.windrow.model.data.Document;
import org.windrow.model.data.Names;
import org.windrow.model.input.InputException;
import org.windrow.model.job.Task;
import org.windrow.model.result.CleaningSummary;
import org.windrow.model.result.ShapesSummary;
import org.windrow.quantity.Unit;
import org.windrow.text.Decimals;

/**
 * The unit of a trial's rates, and how the numbers of its column or layer come to be in it.
 *
 * @param unit absent if nothing states it
 * @param ofFile that of the as-applied file, if a bare setting could be in either
 */
record RateUnits(@Nullable Unit unit, @Nullable Unit ofFile, double factor) {
  /** A rate that was converted on the way in comes back as the number that its file holds. */
  private static final int DIGITS = 6;

  private static final Pattern IN_BRACKETS =
      Pattern.compile("(.{0,200}?)\\s*[(\\[]([^()\\[\\]]{1,30})[)\\]]");
  private static final Pattern AS_A_CODE = Pattern.compile("[ _](" + Unit.CODE + ")$");
  private static final Pattern AT_THE_END =
      Pattern.compile(
          "(?i)(?:^| )((?:k (?=se|sd|pl)|fl |dry |short )?\\w+?)(?: (?:n|p|k|s|p2o5|k2o))?(?: per)?"
              + "(?: ?(ha|hectare|ac|acre|m2)|(?<=lb|lbs|gal) (a))$");

  static RateUnits of(Task.LayOutTrial task, String column, Map<String, Document> inputs) {
    Optional<CleaningSummary> layer =
        Optional.ofNullable(
                inputs.get(
                    Names.cleaning(task.rateLayer() != null ? task.rateLayer() : task.layer())))
            .map(cleaned -> cleaned.summary(CleaningSummary.class));
    Optional<Unit> stated =
        task.rateLayer() != null
            ? layer.flatMap(applied -> Unit.spelled(applied.unit()))
            : task.joined() != null
                ? statedBy(inDesign(task, column, inputs))
                : statedBy(header(column, layer));
    Unit given = task.rateUnit();
    if (given == null) {
      Optional<Unit> ofFile =
          layer
              .filter(applied -> task.rateLayer() != null)
              .map(CleaningSummary::source)
              .map(source -> source.units().get(ColumnRole.VALUE))
              .flatMap(Unit::spelled)
              .filter(
                  own -> stated.filter(own::convertsTo).filter(u -> !u.equals(own)).isPresent());
      return new RateUnits(stated.orElse(null), ofFile.orElse(null), 1);
    }
    Unit own = stated.filter(Unit::isRate).orElse(given);
    if (!own.equals(given) && !(given.isRate() && own.convertsTo(given))) {
      throw InputException.of(
              "layout.other-dimension",
              "given",
              given.label(),
              "stated",
              own.label(),
              "source",
              Assignment.source(task, column))
          .asking(List.of(own.label()), "rateUnit");
    }
    return new RateUnits(given, null, own.factorTo(given, null));
  }

  /** A design's column as its file spells it, which has the unit even if the trial names none. */
  private static String inDesign(
      Task.LayOutTrial task, String column, Map<String, Document> inputs) {
    return Optional.ofNullable(inputs.get(Names.design(task.trial())))
        .map(design -> design.summary(ShapesSummary.class).column())
        .orElse(column.substring(task.trial().length() + 1));
  }

  /** A description may name a column without its brackets. */
  private static String header(String column, Optional<CleaningSummary> layer) {
    return Stream.concat(
            Stream.of(column),
            layer.map(CleaningSummary::source).stream().flatMap(source -> source.header().stream()))
        .map(IN_BRACKETS::matcher)
        .filter(
            name ->
                name.matches()
                    && (name.group().equals(column) || name.group(1).equalsIgnoreCase(column)))
        .map(Matcher::group)
        .findFirst()
        .orElse(column);
  }

  /** As in "N (lb/ac)", "N [kg N/ha]", "rate_lb_ac", "N_lb1ac-1" or "SeedsPerAcre". */
  static Optional<Unit> statedBy(String header) {
    Matcher brackets = IN_BRACKETS.matcher(header);
    String words =
        header
            .replaceAll("(?<=\\p{Ll}{2})(?=\\p{Lu})|[^\\p{L}\\d]+", " ")
            .replaceAll("(?i)\\b(x?1?000|thousand|mil|mille|tausend)\\b", "k")
            .replaceFirst("( 1)? *$", "");
    Matcher code = AS_A_CODE.matcher(header);
    Matcher end = AT_THE_END.matcher(words);
    return Stream.of(
            brackets.matches() ? Unit.spelled(brackets.group(2)) : Optional.<Unit>empty(),
            code.find() ? Unit.spelled(code.group(1)) : Optional.<Unit>empty(),
            end.find()
                ? Unit.spelled(end.group(1) + "/" + end.group(end.group(2) != null ? 2 : 3))
                    .filter(Unit::isRate)
                : Optional.<Unit>empty(),
            Unit.spelled(words.substring(words.lastIndexOf(' ') + 1)).filter(Unit::isRate))
        .flatMap(Optional::stream)
        .findFirst();
  }

  /** A number of the column or layer, in the trial's unit. */
  double convert(double rate) {
    return factor == 1 || !Double.isFinite(rate * factor)
        ? rate
        : Decimals.significant(rate * factor, DIGITS);
  }
}
