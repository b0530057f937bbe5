package org.windrow.trial.planning;

import java.util.ArrayList;
import java.util.Collections;
import java.util.DoubleSummaryStatistics;
import java.util.List;
import java.util.Objects;
import java.util.Optional;
import java.util.OptionalDouble;
import java.util.stream.Stream;
import org.windrow.fact.Fact;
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
  static MachineWidths of(PlanDescription plan, Optional<Double> pastHeader, List<Fact> warnings) {
    List<Double> given =
        plan.inputs().stream()
            .map(PlanDescription.Input::width)
            .filter(Objects::nonNull)
            .map(width -> width.in(Unit.METRE))
            .toList();
    double likely = pastHeader.map(width -> Decimals.significant(width, 4)).orElse(USUAL_HEADER);
    double harvester =
        plan.harvesterWidth() != null
            ? plan.harvesterWidth().in(Unit.METRE)
            : given.isEmpty() ? likely : nearestPart(ofApplicators(given), likely);
    if (plan.harvesterWidth() == null) {
      warnings.add(Fact.of("plan.header-assumed", "width", Quantity.metres(harvester)));
    }
    List<Double> applicators = new ArrayList<>();
    for (PlanDescription.Input input : plan.inputs()) {
      double width =
          Quantity.or(input.width(), Unit.METRE, given.isEmpty() ? 2 * harvester : given.get(0));
      applicators.add(width);
      if (input.width() == null) {
        warnings.add(
            Fact.of("plan.width-assumed", "input", input.id(), "width", Quantity.metres(width)));
      }
    }
    double ofApplicators = ofApplicators(applicators);
    double common =
        common(Stream.concat(applicators.stream(), Stream.of(harvester)).toList())
            .orElseThrow(
                () ->
                    InputException.of(
                            "plan.header-misfit",
                            "most",
                            Quantity.metres(WIDEST_PLOT),
                            "header",
                            Quantity.metres(harvester),
                            "applicators",
                            applicators.stream().distinct().map(Quantity::metres).toList(),
                            "fitting",
                            Quantity.metres(ofApplicators / Math.ceil(ofApplicators / harvester)))
                        .about("harvesterWidth"));
    MachineWidths widths = new MachineWidths(applicators, harvester, common);
    if (Stream.concat(applicators.stream(), Stream.of(harvester))
        .anyMatch(width -> width - widths.spacing(width) > 0.001)) {
      warnings.add(Fact.of("plan.nearly-fitting"));
    }
    return widths;
  }

  private static double nearestPart(double whole, double wanted) {
    return whole / Math.max(1, Math.round(whole / wanted));
  }

  private static double ofApplicators(List<Double> widths) {
    double least = Collections.min(widths);
    return common(widths)
        .orElseThrow(
            () ->
                InputException.of(
                        "plan.applicators-misfit",
                        "most",
                        Quantity.metres(WIDEST_PLOT),
                        "first",
                        Quantity.metres(widths.get(0)),
                        "second",
                        Quantity.metres(widths.get(1)),
                        "fitting",
                        Quantity.metres(least * Math.floor(Collections.max(widths) / least)))
                    .about("inputs"));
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
