/** Hands each of a trial's tasks to the package that computes it. */
package org.windrow.trial.analysis;
