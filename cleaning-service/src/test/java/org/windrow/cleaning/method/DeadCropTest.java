package org.windrow.cleaning.method;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import java.time.Instant;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Random;
import java.util.function.Predicate;
import java.util.function.ToIntFunction;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.MethodSource;
import org.windrow.model.data.ColumnRole;
import org.windrow.model.event.LiveReading;
import org.windrow.model.result.CleaningSummary;
import org.windrow.wording.Wording;

/** A combine cuts 30 passes of 9 m up and down, with a reading every 4 m. */
class DeadCropTest {
  private static final int PASSES = 30;
  private static final int STEPS = 70;
  private static final Predicate<Place> HOLLOW = at -> Math.hypot(at.x() - 130, at.y() - 150) < 45;

  /** {@code tick} counts the readings in the order of cutting. */
  private record Place(int pass, int tick, double x, double y) {}

  private record Story(String name, ToIntFunction<Place> rate, Predicate<Place> bare) {
    Story(String name, Predicate<Place> bare) {
      this(name, at -> 0, bare);
    }

    long count() {
      return places().stream().filter(bare).count();
    }

    @Override
    public String toString() {
      return name;
    }
  }

  private static List<Place> places() {
    List<Place> places = new ArrayList<>();
    for (int tick = 0; tick < PASSES * STEPS; tick++) {
      int pass = tick / STEPS;
      int step = pass % 2 == 0 ? tick % STEPS : STEPS - 1 - tick % STEPS;
      places.add(new Place(pass, tick, 9.0 * pass, 4.0 * step));
    }
    return places;
  }

  private static LiveReading reading(
      String machine, long second, Place at, double value, int rate) {
    return new LiveReading(
        machine,
        Instant.ofEpochSecond(second),
        "",
        -93 + at.x() / 82_850,
        42 + at.y() / 111_070,
        Map.of(ColumnRole.VALUE, value),
        Map.of("rate", String.valueOf(rate)));
  }

  /** Bare ground yields up to {@code remnant}. */
  private static List<LiveReading> log(Story story, double remnant) {
    Random random = new Random(7);
    return places().stream()
        .map(
            at ->
                reading(
                    "A",
                    2L * at.tick() + 20L * at.pass(),
                    at,
                    story.bare().test(at)
                        ? remnant * random.nextDouble()
                        : 9 + 0.3 * random.nextGaussian(),
                    story.rate().applyAsInt(at)))
        .toList();
  }

  /** Minutes apart, so that no machine can be followed. */
  private static List<LiveReading> untimed(Story story) {
    return log(story, 0).stream()
        .map(
            one ->
                new LiveReading(
                    "A",
                    Instant.ofEpochSecond(100 * one.time().getEpochSecond()),
                    "",
                    one.lon(),
                    one.lat(),
                    one.measured(),
                    one.attributes()))
        .toList();
  }

  private static CleaningSummary clean(String settings, List<LiveReading> log) {
    return LayerCleaner.clean(Layers.task("swathWidth: 9, " + settings), Map.of(), log, null)
        .summary(CleaningSummary.class);
  }

  static Stream<Story> deadCrops() {
    return Stream.of(
        new Story("a hollow", HOLLOW),
        new Story("a hollow at the field's end", at -> Math.hypot(at.x() - 130, at.y()) < 60),
        new Story("a corner", at -> at.x() < 80 && at.y() < 90),
        new Story("a band across the passes", at -> Math.abs(at.y() - 140) < 15),
        new Story("most of the field", at -> Math.hypot(at.x() - 130, at.y() - 138) < 125),
        new Story("two passes alike", at -> at.pass() / 2 == 4 && Math.abs(at.y() - 140) < 30),
        new Story("a rate's strips", at -> at.pass() / 2 % 5, at -> at.pass() / 2 % 5 == 3),
        new Story("a rate's single passes", at -> at.pass() % 3, at -> at.pass() % 3 == 1),
        new Story("two rates", at -> at.pass() / 2 % 5, at -> at.pass() / 2 % 5 >= 3),
        new Story("one strip", at -> at.pass() / 2 == 6 ? 1 : 0, at -> at.pass() / 2 == 6),
        new Story("half the field", at -> at.pass() / 15, at -> at.pass() >= 15),
        new Story("one of a product's strips", at -> at.pass() / 3 % 2, at -> at.pass() / 3 == 3),
        new Story(
            "the ends of a product's strips",
            at -> at.pass() / 2 % 2,
            at -> at.pass() / 2 % 2 == 1 && at.y() > 220),
        new Story(
            "parts of a product's single passes",
            at -> at.pass() % 2,
            at -> at.pass() % 2 == 1 && Math.abs(at.y() - 70 - 4 * at.pass()) < 28));
  }

  static Stream<Story> faults() {
    Random random = new Random(3);
    boolean[] blips = new boolean[PASSES * STEPS];
    random.ints(blips.length / 10, 0, blips.length).forEach(tick -> blips[tick] = true);
    Predicate<Place> headland = at -> at.y() < 25 || at.y() > 251;
    Predicate<Place> outage = at -> at.tick() >= 600 && at.tick() < 900;
    return Stream.of(
        new Story("a dropout", at -> at.tick() >= 300 && at.tick() < 330),
        new Story("a dropout of several passes", outage),
        new Story("the same in a trial", at -> at.pass() / 2 % 3, outage),
        new Story("a pass of a trial", at -> at.pass() % 2, at -> at.pass() == 9),
        new Story("a sensor that dies", at -> at.pass() / 2 % 2, at -> at.tick() > 1500),
        new Story("dropouts now and then", at -> at.pass() / 2 % 2, at -> at.tick() % 193 < 12),
        new Story("single zeros", at -> at.pass() / 2 % 2, at -> blips[at.tick()]),
        new Story("headlands", headland),
        new Story(
            "headlands outside a design",
            at -> headland.test(at) ? 0 : 1 + at.pass() / 2 % 2,
            headland),
        new Story("some passes' starts", at -> at.pass() < 10 && at.tick() % STEPS < 6),
        new Story("a log of zeros", at -> at.pass() % 2, at -> true));
  }

  @ParameterizedTest
  @MethodSource("deadCrops")
  void keepsADeadOrNearlyDeadCropAndTheLivingOneBesideIt(Story story) {
    for (double remnant : new double[] {0, 0.6}) {
      CleaningSummary cleaned = clean("", log(story, remnant));
      double share = (double) story.count() / cleaned.read();
      assertThat(cleaned.deadCrop()).isBetween((int) (0.95 * story.count()), (int) story.count());
      assertThat(cleaned.values().mean())
          .isCloseTo(9 * (1 - share) + share * remnant / 2, within(0.1));
    }
  }

  @ParameterizedTest
  @MethodSource("faults")
  void removesZerosThatNothingBearsOut(Story story) {
    for (List<LiveReading> log : List.of(log(story, 0), untimed(story))) {
      CleaningSummary cleaned = clean("", log);
      assertThat(cleaned.deadCrop()).isZero();
      assertThat(cleaned.kept()).isLessThanOrEqualTo((int) (cleaned.read() - story.count()));
    }
  }

  @Test
  void placesAloneShowAnEnclosedPatchAndAKilledRate() {
    for (Story story :
        List.of(
            new Story("", HOLLOW),
            new Story("", at -> at.pass() / 2 % 5, at -> at.pass() / 2 % 5 == 3))) {
      assertThat(clean("", untimed(story)).deadCrop())
          .isBetween((int) (0.95 * story.count()), (int) story.count());
    }
  }

  @Test
  void aDropoutThroughAPatchIsNoPartOfIt() {
    Story both = new Story("", HOLLOW.or(at -> at.pass() == 14));
    assertThat((long) clean("", log(both, 0)).deadCrop())
        .isCloseTo(new Story("", HOLLOW).count(), within(3L));
  }

  @Test
  void travelOverCutGroundAndACombineWithNoSensorAreNoCrop() {
    List<LiveReading> travel = new ArrayList<>(log(new Story("", at -> false), 0));
    places().stream()
        .filter(at -> at.pass() < 5)
        .forEach(
            at ->
                travel.add(
                    reading("A", 9000L + 2L * at.tick(), at, at.tick() % STEPS < 4 ? 9 : 0, 0)));
    List<LiveReading> two =
        places().stream()
            .map(
                at ->
                    reading(
                        "M" + at.pass() % 2, 2L * at.tick(), at, at.pass() % 2 * 9, at.pass() % 2))
            .toList();
    assertThat(clean("", travel).deadCrop()).isZero();
    assertThat(clean("cleaning: {filters: {overlap: off}}", travel).deadCrop()).isZero();
    assertThat(clean("", two).deadCrop()).isZero();
  }

  @Test
  void theUsersLimitAndTheProtocolRemoveIt() {
    List<LiveReading> log = log(new Story("", HOLLOW), 0);
    assertThat(clean("cleaning: {min: 0}", log).values().min()).isGreaterThan(7);
    assertThat(clean("cleaning: {preset: protocol}", log).values().min()).isGreaterThan(7);
  }

  @Test
  void saysWhatItKeptAndWhatItDoubted() {
    Story hollow = new Story("", HOLLOW);
    assertThat(clean("", log(hollow, 0)).warnings())
        .map(Wording.DEFAULT::say)
        .anyMatch(
            said -> said.startsWith(hollow.count() + " readings") && said.contains("dead crop"));
    List<LiveReading> side = log(new Story("", at -> at.pass() < 4), 0);
    assertThat(clean("", side).warnings())
        .map(Wording.DEFAULT::say)
        .anyMatch(said -> said.contains("failure of the sensor"));
    assertThat(clean("cleaning: {min: -1}", side).values().mean()).isBetween(7.7, 8.1);
  }
}
