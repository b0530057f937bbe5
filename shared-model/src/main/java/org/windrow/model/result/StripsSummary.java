package org.windrow.model.result;

import java.util.List;

/**
 * How a table of replicate strips was read. Its yields are in t/ha if {@code inTonnes}, and
 * otherwise as the file has them.
 */
public record StripsSummary(
    String format, int strips, int trials, boolean inTonnes, List<String> warnings) {}
