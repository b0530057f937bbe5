/** Treatment effects by a spatial linear mixed model. */
package org.windrow.trial.lmm;
