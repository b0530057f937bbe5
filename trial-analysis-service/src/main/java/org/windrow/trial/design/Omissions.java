package org.windrow.trial.design;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Set;
import java.util.TreeSet;
import java.util.stream.IntStream;
import org.windrow.fact.Fact;
import org.windrow.model.input.InputException;
import org.windrow.model.job.Task;

/**
 * Says what a trial left out, and why.
 *
 * @param droppedBy for each assigned point, the reason, or empty
 * @param cleaned the number of the layer's kept points
 */
record Omissions(Task.LayOutTrial task, Assignment assigned, String[] droppedBy, int cleaned) {
  static final String SCANT = "scant";

  /** A harvest always has a few readings just beyond its map. */
  private static final double LEAST_SHARE_OF_READINGS = 0.005;

  /** Refuses a trial that has nothing left to compare. */
  void requireTwoTreatments() {
    List<String> left =
        IntStream.range(0, droppedBy.length)
            .filter(i -> droppedBy[i].isEmpty())
            .mapToObj(assigned::level)
            .distinct()
            .limit(2)
            .toList();
    if (left.size() < 2) {
      Fact fault =
          Fact.of(
              "layout.too-few-treatments",
              "source",
              Assignment.source(task, assigned.column()),
              "only",
              left.isEmpty() ? null : left.get(0));
      List<Fact> lost = droppedBy.length == 0 ? List.of() : ofTreatments();
      throw new InputException(
          lost.isEmpty() ? fault : Fact.of("layout.because", "fault", fault, "cause", lost.get(0)));
    }
  }

  /** The treatments that are not judged. */
  List<Fact> ofTreatments() {
    if (assigned.isContinuous()) {
      return List.of();
    }
    List<Fact> facts = new ArrayList<>();
    Set<String> emptied = new TreeSet<>(assigned.cleanedAway());
    for (int[] own : assigned.levels().members()) {
      String level = assigned.labels()[own[0]];
      emptied.remove(level);
      if (droppedBy[own[0]].equals(SCANT)) {
        facts.add(
            Fact.of("layout.scant", "treatment", assigned.worded(level), "count", own.length));
      } else if (Arrays.stream(own).noneMatch(i -> droppedBy[i].isEmpty())) {
        emptied.add(level);
      }
    }
    if (!emptied.isEmpty()) {
      facts.add(
          Fact.of(
              "layout.no-reading-left",
              "treatments",
              emptied.stream().map(assigned::worded).toList(),
              "count",
              emptied.size()));
    }
    return facts;
  }

  /**
   * The ground that is no part of the trial, and that which is taken for a treatment with no record
   * of one.
   */
  List<Fact> ofGround(boolean records) {
    List<Fact> facts = new ArrayList<>();
    Fact source = Assignment.source(task, assigned.column());
    String unlogged = assigned.unlogged();
    if (unlogged != null && task.unlogged() == null) {
      facts.add(
          Fact.of(
              "layout.unlogged-taken", "source", source, "treatment", assigned.worded(unlogged)));
    }
    double least = records ? 1 : Math.max(1, LEAST_SHARE_OF_READINGS * cleaned);
    int outside = cleaned - droppedBy.length;
    if (outside >= least) {
      facts.add(
          Fact.of(
              "layout.left-outside",
              "amount",
              amount(outside, records),
              "source",
              source,
              "checks",
              task.unlogged() == null && unlogged == null));
    }
    for (String reason : List.of("border", "excluded", "incomplete")) {
      long count = Arrays.stream(droppedBy).filter(reason::equals).count();
      if (count >= least) {
        facts.add(Fact.of("layout.left-out", "amount", amount(count, records), "reason", reason));
      }
    }
    return facts;
  }

  private Fact amount(long count, boolean records) {
    return Fact.of(
        "layout.amount", "count", count, "records", records, "share", (double) count / cleaned);
  }
}
