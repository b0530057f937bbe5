/** The geostat service: its channel, and the stage that maps layers. */
package org.windrow.geostat;
