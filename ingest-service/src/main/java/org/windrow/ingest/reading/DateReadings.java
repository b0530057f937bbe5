package org.windrow.ingest.reading;

import java.util.Arrays;
import java.util.List;
import java.util.stream.DoubleStream;
import org.windrow.fact.Fact;
import org.windrow.ingest.format.Source;
import org.windrow.model.data.Seasons;
import org.windrow.model.field.LayerDescription;
import org.windrow.model.field.LayerKind;
import org.windrow.model.input.InputException;
import org.windrow.model.job.Task;
import org.windrow.spatial.Stats;
import org.windrow.text.Labelled;

/** A column's times, read with the day first and with the month first until one is settled. */
final class DateReadings {
  private static final double DAY_SECONDS = 86_400;

  /** Work goes on within days, and a month apart is the same dates read the wrong way round. */
  private static final int LONGEST_HARVEST_BREAK_DAYS = 11;

  /** Samples, images and applications may well be a month apart, so they must follow closely. */
  private static final int LONGEST_OTHER_BREAK_DAYS = 1;

  private final DoubleStream.Builder dayFirst = DoubleStream.builder();
  private final DoubleStream.Builder monthFirst = DoubleStream.builder();

  void add(double ifDayFirst, double ifMonthFirst) {
    dayFirst.add(ifDayFirst);
    monthFirst.add(ifMonthFirst);
  }

  /** Seconds since 1970 for each row. It asks for the order if a result could depend on it. */
  double[] settled(Source source, Task.ReadLayer task) {
    double[] days = dayFirst.build().toArray();
    double[] months = monthFirst.build().toArray();
    if (task.dateOrder() != null) {
      return task.dateOrder() == LayerDescription.DateOrder.DAY_FIRST ? days : months;
    }
    if (Arrays.equals(days, months)) {
      return days;
    }
    int readable = Stats.finite(days).length - Stats.finite(months).length;
    if (readable != 0) {
      return readable > 0 ? days : months;
    }
    double[] asDays = dates(days);
    double[] asMonths = dates(months);
    int within =
        task.kind() == LayerKind.YIELD ? LONGEST_HARVEST_BREAK_DAYS : LONGEST_OTHER_BREAK_DAYS;
    int lead = following(asDays, within) - following(asMonths, within);
    if (lead == 0) {
      List<String> wanted = task.where().getOrDefault(RowSelection.DAY, List.of());
      lead = among(asDays, wanted) - among(asMonths, wanted);
    }
    if (lead == 0 && !isOneAYear(asDays, asMonths)) {
      throw InputException.of("reading.date-order-unclear")
          .asking(
              Arrays.stream(LayerDescription.DateOrder.values()).map(Labelled::label).toList(),
              "dateOrder");
    }
    (lead == 0 ? source.warnings() : source.notes())
        .add(Fact.of("reading.date-order", "dayFirst", lead >= 0));
    return lead >= 0 ? days : months;
  }

  /** The start of each day that has a time, in order. */
  private static double[] dates(double[] times) {
    return Arrays.stream(times)
        .filter(Double::isFinite)
        .map(time -> DAY_SECONDS * Math.floor(time / DAY_SECONDS))
        .distinct()
        .sorted()
        .toArray();
  }

  /** How many dates follow another within so many days. */
  private static int following(double[] dates, int days) {
    return Stats.where(dates.length - 1, i -> dates[i + 1] - dates[i] <= days * DAY_SECONDS).length;
  }

  private static int among(double[] dates, List<String> wanted) {
    return Stats.where(dates.length, i -> wanted.contains(Timeline.day(dates[i]))).length;
  }

  /** Then the order of the rows and their seasons are the same either way round. */
  private static boolean isOneAYear(double[] asDays, double[] asMonths) {
    return Arrays.stream(asDays).mapToInt(Seasons::year).distinct().count() == asDays.length
        && Seasons.among(asDays).equals(Seasons.among(asMonths));
  }
}
