package org.windrow.model.result;

import static java.util.Objects.requireNonNullElse;

import com.fasterxml.jackson.annotation.JsonIgnore;
import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;
import org.windrow.fact.Fact;
import org.windrow.model.field.LayerDescription;
import org.windrow.model.field.TrialAnalysis;
import org.windrow.model.input.Conversions;
import org.windrow.model.input.InputException;
import org.windrow.quantity.Quantity;
import org.windrow.quantity.Unit;
import org.windrow.text.Decimals;
import org.windrow.text.Labelled;

/**
 * A trial's design, as given or detected. Lengths are in metres.
 *
 * @param rateUnit absent if nothing states it
 * @param fileRateUnit that of the as-applied file, if it is another and the trial named none
 * @param appliedFactor takes a rate of the trial's column, design or as-applied layer to {@code
 *     rateUnit}
 * @param points those that the analyses use
 * @param dropped of the cleaned points, how many were left out for each reason
 * @param treatments none for a rate that varies continuously
 * @param spacing of the points, which on a harvest is the gap between passes
 * @param direction of straight strips, in degrees clockwise from north
 * @param plots the connected areas of one treatment
 * @param confounded why treatment cannot be told from place, if it cannot
 * @param unsuited why each analysis that does not suit the design is skipped, unless it is named
 * @param unlogged the treatment of the ground that has no record, if that is in the trial
 * @param caveats what was left out or taken for granted, which the verdict repeats
 */
public record LayoutSummary(
    Design design,
    String column,
    boolean numeric,
    @Nullable Unit rateUnit,
    @Nullable Unit fileRateUnit,
    Double appliedFactor,
    String unit,
    @Nullable String crop,
    String crs,
    int points,
    Map<String, Integer> dropped,
    List<Treatment> treatments,
    double spacing,
    @Nullable Double stripWidth,
    @Nullable Double direction,
    @Nullable Double plotLength,
    int plots,
    int blocks,
    @Nullable Fact confounded,
    Map<TrialAnalysis, Fact> unsuited,
    List<Fact> warnings,
    @Nullable String unlogged,
    List<Fact> caveats) {
  /**
   * How the treatments lie. Under {@code plots} each record is one; {@code areas} is any other
   * shape.
   */
  public enum Design implements Labelled {
    STRIPS,
    CURVED_STRIPS,
    CHECKERBOARD,
    AREAS,
    PLOTS
  }

  /** The reasons for which only the papers' methods drop a reading. */
  public static final List<String> NEAR_EDGES = List.of("straddling", "transition");

  public LayoutSummary {
    appliedFactor = requireNonNullElse(appliedFactor, 1.0);
    caveats = requireNonNullElse(caveats, List.of());
  }

  /** A setting's rate in {@code rateUnit}. It asks where that would be a guess. */
  public double rate(Quantity given, String... setting) {
    if (!given.isBare()) {
      return Conversions.in(requireRateUnit(), given, crop, setting);
    }
    if (fileRateUnit != null && given.value() != 0) {
      String number = Decimals.exact(given.value()) + " ";
      throw InputException.of(
              "layout.rate-in-either",
              "setting",
              String.join(".", setting),
              "given",
              given,
              "file",
              fileRateUnit.label(),
              "own",
              requireRateUnit().label())
          .asking(List.of(number + fileRateUnit, number + rateUnit), setting);
    }
    return given.value();
  }

  /** Asks if an input's bare price could be that of either of two things. */
  public void requireClear(Quantity price, String... setting) {
    if (fileRateUnit == null || !price.isBare() || price.value() == 0) {
      return;
    }
    String file = fileRateUnit.counted().label();
    String own = requireRateUnit().counted().label();
    if (!file.equals(own)) {
      String number = Decimals.exact(price.value()) + "/";
      throw InputException.of(
              "layout.price-of-either",
              "setting",
              String.join(".", setting),
              "given",
              price,
              "file",
              file,
              "own",
              own)
          .asking(List.of(number + file, number + own), setting);
    }
  }

  /** Asks if nothing states it. */
  public Unit requireRateUnit() {
    if (rateUnit == null) {
      throw InputException.of("layout.no-unit").asking(Unit.COMMON_RATES, "rateUnit");
    }
    return rateUnit;
  }

  /** Whether fewer than two treatments lie in more than one place. */
  @JsonIgnore
  public boolean isUnreplicated() {
    return confounded != null
        && treatments.stream().filter(own -> own.replicates() > 1).count()
            < Math.min(2, treatments.size());
  }

  public boolean hasPositions() {
    return !crs.equals(LayerDescription.NO_POSITIONS);
  }

  /** A treatment, and the number of separate plots that have it. */
  public record Treatment(String name, @Nullable Double rate, int points, int replicates) {}
}
