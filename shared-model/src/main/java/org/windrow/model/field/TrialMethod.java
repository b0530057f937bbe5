package org.windrow.model.field;

import java.util.List;
import java.util.Set;

/**
 * All that the services must know of a method that cross-checks the verdict. Its settings record
 * declares it, and its line in {@link TrialAnalysis} names it.
 *
 * @param defaults the settings of a trial that gives none
 * @param needs what it takes beside the trial's points
 * @param verdictFiles its files that the verdict reads, beside the summary
 */
public record TrialMethod(MethodSettings defaults, Set<Need> needs, List<String> verdictFiles) {
  /** A method is computed again when something that it needs changes. */
  public enum Need {
    /** The treatment that the description names as the control. */
    CONTROL,
    /** The grid of the trial's area, within the field's boundary. */
    CELLS,
    /** The management zones, if there are any. */
    ZONES,
    /** The verdict's model of the effects, if it could be fitted. */
    EFFECTS
  }

  /** A method of which the verdict reads only the summary. */
  public static TrialMethod of(MethodSettings defaults, Need... needs) {
    return new TrialMethod(defaults, Set.of(needs), List.of());
  }

  public TrialMethod withVerdictFiles(String... files) {
    return new TrialMethod(defaults, needs, List.of(files));
  }

  public boolean needs(Need need) {
    return needs.contains(need);
  }
}
