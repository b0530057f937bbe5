/** The zoning service: its channel, and the stage that draws and checks zones. */
package org.windrow.zoning;
