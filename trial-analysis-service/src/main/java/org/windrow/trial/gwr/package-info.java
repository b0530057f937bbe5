/** Geographically weighted regression of yield on treatment, after Evans et al. (2020). */
package org.windrow.trial.gwr;
