/**
 * Lays out next season's trial, and forecasts what it will show. Start at {@link
 * org.windrow.trial.planning.Planner}.
 */
package org.windrow.trial.planning;
