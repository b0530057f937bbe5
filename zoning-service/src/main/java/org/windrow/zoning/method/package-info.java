/**
 * Management zones by MULTISPATI-PCA and fuzzy k-means. Start at {@link
 * org.windrow.zoning.method.ZoningProtocol}.
 */
package org.windrow.zoning.method;
