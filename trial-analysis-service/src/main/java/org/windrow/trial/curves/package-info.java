/** Response curves that vary across the field, after Holan et al. (2008). */
package org.windrow.trial.curves;
