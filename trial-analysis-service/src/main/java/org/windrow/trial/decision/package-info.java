/** Turns gains and prices into the rate to apply, and that into a prescription. */
package org.windrow.trial.decision;
