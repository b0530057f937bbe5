package org.windrow.model.result;

/** The summary of a boundary that the user gave. */
public record BoundarySummary(int polygons) {}
