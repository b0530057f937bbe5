package org.windrow.trial.planning;

import java.util.Collections;
import java.util.DoubleSummaryStatistics;
import java.util.List;
import java.util.Objects;
import java.util.Optional;
import java.util.OptionalDouble;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.windrow.model.field.PlanDescription;
import org.windrow.model.input.InputException;
import org.windrow.quantity.Quantity;
import org.windrow.quantity.Unit;
import org.windrow.text.Decimals;

/**
 * The widths of a plan's machines, in metres.
 *
 * @param applicators in the order of the inputs
 * @param common the narrowest plot that is a whole number of passes of every machine
 */
record MachineWidths(List<Double> applicators, double harvester, double common) {
  private static final double USUAL_HEADER = 9;
  private static final double WIDEST_PLOT = 75;
  private static final double NARROWEST_PLOT = 12;
  private static final double WIDEST_DOUBLED = 40;

  /**
   * Widths in feet are often rounded to a tenth of a metre. So much overlap between passes does no
   * harm.
   */
  private static final double TOLERANCE = 0.006;

  /** A width that the plan leaves out is made to fit the others, and named in the warnings. */
  static MachineWidths of(
      PlanDescription plan, Optional<Double> pastHeader, List<String> warnings) {
    List<Double> given =
        plan.inputs().stream()
            .map(PlanDescription.Input::width)
            .filter(Objects::nonNull)
            .map(width -> width.in(Unit.METRE))
            .toList();
    double likely = pastHeader.map(Decimals::brief).map(Double::parseDouble).orElse(USUAL_HEADER);
    double harvester =
        plan.harvesterWidth() != null
            ? plan.harvesterWidth().in(Unit.METRE)
            : given.isEmpty() ? likely : nearestPart(ofApplicators(given), likely);
    if (plan.harvesterWidth() == null) {
      warnings.add(
          "the header was taken to be "
              + Decimals.brief(harvester)
              + " m wide; set harvesterWidth");
    }
    List<Double> applicators =
        plan.inputs().stream()
            .map(
                input ->
                    Quantity.or(
                        input.width(), Unit.METRE, given.isEmpty() ? 2 * harvester : given.get(0)))
            .toList();
    IntStream.range(0, applicators.size())
        .filter(k -> plan.inputs().get(k).width() == null)
        .forEach(
            k ->
                warnings.add(
                    "the machine for '"
                        + plan.inputs().get(k).id()
                        + "' was taken to be "
                        + Decimals.brief(applicators.get(k))
                        + " m wide; set the input's width"));
    double ofApplicators = ofApplicators(applicators);
    double common =
        common(Stream.concat(applicators.stream(), Stream.of(harvester)).toList())
            .orElseThrow(
                () ->
                    new InputException(
                        "no plot up to 75 m wide is a whole number of passes of both a "
                            + Decimals.brief(harvester)
                            + " m header and "
                            + applicators.stream()
                                .distinct()
                                .map(Decimals::brief)
                                .collect(Collectors.joining(" and "))
                            + " m of the applicator; cut less than the full header, and set"
                            + " harvesterWidth to "
                            + Decimals.brief(
                                ofApplicators / Math.ceil(ofApplicators / harvester))));
    MachineWidths widths = new MachineWidths(applicators, harvester, common);
    if (Stream.concat(applicators.stream(), Stream.of(harvester))
        .anyMatch(width -> width - widths.spacing(width) > 0.001)) {
      warnings.add(
          "the machines' widths fit the plots only nearly; drive each at the spacing that its AB"
              + " line gives");
    }
    return widths;
  }

  private static double nearestPart(double whole, double wanted) {
    return whole / Math.max(1, Math.round(whole / wanted));
  }

  private static double ofApplicators(List<Double> widths) {
    return common(widths)
        .orElseThrow(
            () ->
                new InputException(
                    "no plot up to 75 m wide is a whole number of passes of both "
                        + Decimals.brief(widths.get(0))
                        + " and "
                        + Decimals.brief(widths.get(1))
                        + " m; shut off sections of one machine, or give the width of the sections"
                        + " that it controls, such as "
                        + Decimals.brief(
                            Collections.min(widths)
                                * Math.floor(Collections.max(widths) / Collections.min(widths)))
                        + " m for the wider one"));
  }

  private static OptionalDouble common(List<Double> widths) {
    double widest = Collections.max(widths);
    for (int passes = 1; passes * widest <= WIDEST_PLOT; passes++) {
      double plot = passes * widest;
      DoubleSummaryStatistics nearest =
          widths.stream()
              .mapToDouble(width -> width * Math.round(plot / width))
              .summaryStatistics();
      if (nearest.getMax() <= (1 + TOLERANCE) * nearest.getMin()) {
        return OptionalDouble.of(Math.rint(1e6 * nearest.getMin()) / 1e6);
      }
    }
    return OptionalDouble.empty();
  }

  /** The distance between a machine's passes, which may be a hair less than its width. */
  double spacing(double width) {
    return nearestPart(common, width);
  }

  /** The widths of plot that are worth comparing. A narrow plot is lost in the spreader's throw. */
  double[] plotWidths() {
    double first = common * Math.ceil(NARROWEST_PLOT / common - 1e-9);
    return 2 * first <= WIDEST_DOUBLED ? new double[] {first, 2 * first} : new double[] {first};
  }

  /** Room for one pass of the widest machine, and two of the combine. */
  double usualHeadland() {
    return Math.max(Collections.max(applicators), 2 * harvester);
  }
}
