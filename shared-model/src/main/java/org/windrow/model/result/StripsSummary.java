package org.windrow.model.result;

import java.util.List;
import org.windrow.fact.Fact;

/**
 * How a table of replicate strips was read. Its yields are in t/ha if {@code inTonnes}, and
 * otherwise as the file has them.
 */
public record StripsSummary(
    String format, int strips, int trials, boolean inTonnes, List<Fact> warnings) {}
