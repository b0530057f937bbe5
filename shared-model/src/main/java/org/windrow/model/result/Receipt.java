package org.windrow.model.result;

import org.jspecify.annotations.Nullable;

/** What ingest answers once Kafka holds a request's content. */
public record Receipt(
    String field,
    @Nullable String layer,
    @Nullable String revision,
    @Nullable Integer records,
    @Nullable ReadingsSummary detected) {}
