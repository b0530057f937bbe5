/**
 * What a method must do to be run beside the verdict and compared with it. Start at {@link
 * org.windrow.trial.crosscheck.CrossCheck}.
 */
package org.windrow.trial.crosscheck;
