/**
 * Which ground a reading comes from, given the way that spreaders and combines blur plots together.
 */
package org.windrow.trial.footprint;
