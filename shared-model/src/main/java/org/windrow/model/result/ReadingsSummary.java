package org.windrow.model.result;

import java.util.List;
import java.util.Map;
import org.windrow.model.data.Quantity;

/**
 * How a file was read.
 *
 * @param records those that {@code where} kept
 * @param crs that of the columns x and y, after projection
 * @param unit that of the column value, after conversion; empty if it is not known
 */
public record ReadingsSummary(
    int records,
    String encoding,
    String separator,
    String decimal,
    List<String> header,
    Map<Quantity, String> columns,
    Map<Quantity, String> units,
    String sourceCrs,
    String crs,
    String unit,
    List<String> warnings) {}
