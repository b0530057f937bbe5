package org.windrow.trial.gwr;

/** How well a model fits the points. {@code hatTrace} is its effective number of parameters. */
record GwrFit(double rss, double hatTrace, double aicc) {}
