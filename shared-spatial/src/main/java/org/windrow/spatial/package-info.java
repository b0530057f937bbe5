/** Statistics, linear algebra and minimisation that several services use. */
package org.windrow.spatial;
