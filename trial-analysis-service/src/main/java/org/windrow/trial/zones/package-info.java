/** Tests whether management zones respond differently, after Córdoba (2014). */
package org.windrow.trial.zones;
