package org.windrow.model.field;

import java.util.List;
import java.util.Objects;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** An on-farm trial, whose treatments stand in a column of its layer. */
public record TrialDescription(
    String id,
    @Nullable String layer,
    @Nullable String rate,
    @Nullable String treatment,
    @Nullable String control,
    @Nullable Double stripWidth,
    @Nullable GwrSettings gwr,
    @Nullable LmmSettings lmm) {
  /** The columns that may hold the treatment: those named, or else those called so. */
  public List<String> columns() {
    List<String> named = Stream.of(rate, treatment).filter(Objects::nonNull).toList();
    return named.isEmpty() ? List.of("rate", "treatment") : named;
  }
}
