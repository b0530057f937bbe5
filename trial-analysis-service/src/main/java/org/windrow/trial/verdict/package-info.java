/**
 * Puts a trial's findings into sentences, with their caveats. Start at {@link
 * org.windrow.trial.verdict.Verdict}.
 */
package org.windrow.trial.verdict;
