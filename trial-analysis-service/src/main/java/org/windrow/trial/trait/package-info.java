/** Moisture and quality, as further responses of the verdict's model. */
package org.windrow.trial.trait;
