/** Takes the field's own effect out of small plots, after Glasbeek (2022). */
package org.windrow.trial.replanting;
