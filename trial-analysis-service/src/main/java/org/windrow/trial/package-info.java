/** The trial-analysis service: its channel, and the stage that plans, analyses and pools trials. */
package org.windrow.trial;
