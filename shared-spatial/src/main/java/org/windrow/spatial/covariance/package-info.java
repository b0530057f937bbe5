/** Covariance models: how alike two readings are at a given distance. */
package org.windrow.spatial.covariance;
