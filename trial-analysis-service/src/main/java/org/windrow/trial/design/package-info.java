/**
 * Finds a trial's treatments, plots and blocks, and the readings that count. Start at {@link
 * org.windrow.trial.design.TrialLayout}.
 */
package org.windrow.trial.design;
