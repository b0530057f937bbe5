package org.windrow.model.result;

import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;
import org.windrow.fact.Fact;
import org.windrow.model.data.ColumnRole;

/**
 * How a file was read.
 *
 * @param records those that {@code where} kept
 * @param columns the file's column for each quantity
 * @param units the unit in which each was read
 * @param season by the file's dates, or else by its column of years
 * @param crs that of the columns x and y, after projection
 * @param unit that of the column value, after conversion; empty if it is not known
 * @param notes what was inferred, and from what
 */
public record ReadingsSummary(
    String format,
    int records,
    @Nullable String encoding,
    @Nullable String separator,
    @Nullable String decimal,
    List<String> header,
    Map<ColumnRole, String> columns,
    Map<ColumnRole, String> units,
    @Nullable String crop,
    @Nullable String season,
    String sourceCrs,
    String crs,
    String unit,
    List<Fact> notes,
    List<Fact> warnings) {}
