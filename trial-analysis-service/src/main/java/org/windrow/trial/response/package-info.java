/** Fits and weighs curves of yield against rate, and finds the best rate. */
package org.windrow.trial.response;
