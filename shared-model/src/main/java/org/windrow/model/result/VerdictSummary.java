package org.windrow.model.result;

/** A trial's outcome in plain sentences. */
public record VerdictSummary(String verdict) {}
