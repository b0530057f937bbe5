/** The dashboard service: the routes that serve results, statuses and the web page. */
package org.windrow.dashboard;
