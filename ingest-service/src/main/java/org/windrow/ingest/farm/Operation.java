package org.windrow.ingest.farm;

import java.time.Instant;
import java.time.OffsetDateTime;
import java.time.ZoneOffset;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import java.util.Objects;
import org.jspecify.annotations.Nullable;
import org.windrow.model.field.LayerKind;

/** One harvest, application or survey of one field, which may have come in several files. */
record Operation(List<Share> shares) {
  private static final double DAY_SECONDS = 86_400;

  /** Within this, machines on the same ground are at one harvest. After it, hay has grown again. */
  private static final double TOGETHER_SECONDS = 3 * DAY_SECONDS;

  /** Rain may hold up the rest of a field for this long. */
  private static final double RESUMED_SECONDS = 45 * DAY_SECONDS;

  private static final double SAME_GROUND = 0.5;
  private static final double LONGEST_CROP_SECONDS = 400 * DAY_SECONDS;

  /** What goes on from this month is harvested in the next year, in either hemisphere. */
  private static final int FIRST_MONTH_FOR_NEXT_YEAR = 9;

  /** In the order of their kinds and times. */
  static List<Operation> among(List<Share> shares) {
    List<Operation> operations = new ArrayList<>();
    Comparator<Share> order =
        Comparator.<Share, LayerKind>comparing(share -> share.piece().kind())
            .thenComparing(share -> String.valueOf(share.piece().season()))
            .thenComparingDouble(Share::start);
    for (Share share : shares.stream().sorted(order).toList()) {
      operations.stream()
          .filter(operation -> operation.takes(share))
          .reduce((earlier, later) -> later)
          .ifPresentOrElse(
              operation -> operation.shares().add(share),
              () -> operations.add(new Operation(new ArrayList<>(List.of(share)))));
    }
    return operations;
  }

  private boolean takes(Share share) {
    Piece own = first();
    Piece its = share.piece();
    double gap = shares.stream().mapToDouble(share::gapTo).min().orElseThrow();
    String subject = subject();
    boolean harvest = own.kind() == LayerKind.YIELD;
    boolean alike =
        own.kind() == its.kind()
            && own.summary().unit().equals(its.summary().unit())
            && (Objects.equals(subject, its.subject())
                || (harvest && (subject == null || its.subject() == null)));
    // A harvest that runs over the new year is of the year of its start.
    boolean inTime =
        Double.isNaN(gap) ? Objects.equals(own.season(), its.season()) : gap <= RESUMED_SECONDS;
    return alike
        && inTime
        && ((harvest && gap <= TOGETHER_SECONDS)
            || shares.stream().mapToDouble(share::groundInCommon).max().orElseThrow()
                < SAME_GROUND);
  }

  Piece first() {
    return shares.get(0).piece();
  }

  @Nullable String subject() {
    return shares.stream()
        .map(share -> share.piece().subject())
        .filter(Objects::nonNull)
        .findFirst()
        .orElse(null);
  }

  /** That of an application is the season of the field's next harvest. */
  @Nullable String season(List<Operation> ofField) {
    double start = shares.get(0).start();
    if (first().season() != null || Double.isNaN(start)) {
      return first().season() != null ? first().season() : first().summary().season();
    }
    OffsetDateTime day = Instant.ofEpochSecond((long) start).atOffset(ZoneOffset.UTC);
    return ofField.stream()
        .map(operation -> operation.shares().get(0))
        .filter(next -> next.piece().kind() == LayerKind.YIELD)
        .filter(next -> next.start() > start && next.start() - start < LONGEST_CROP_SECONDS)
        .min(Comparator.comparingDouble(Share::start))
        .map(next -> next.piece().season())
        .orElse(
            String.valueOf(
                day.getYear() + (day.getMonthValue() >= FIRST_MONTH_FOR_NEXT_YEAR ? 1 : 0)));
  }

  /** Whether one file, read by a layer's settings, is all of it. */
  boolean isWhole() {
    return shares.size() == 1 && shares.get(0).rows() == null;
  }

  int readings() {
    return shares.stream().mapToInt(Share::readings).sum();
  }

  List<String> files() {
    return shares.stream()
        .flatMap(share -> share.piece().file().names().stream())
        .distinct()
        .toList();
  }
}
