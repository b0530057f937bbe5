/** What the routes of ingest and the dashboard share: tokens, rate limits and problem documents. */
package org.windrow.http;
