package org.windrow.model.result;

/** A trial's outcome in plain sentences, in metric and in US units. */
public record VerdictSummary(String verdict, String verdictUs) {}
