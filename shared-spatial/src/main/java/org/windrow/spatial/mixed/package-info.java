/** Linear mixed models with spatial errors, by exact REML or by Vecchia's approximation. */
package org.windrow.spatial.mixed;
