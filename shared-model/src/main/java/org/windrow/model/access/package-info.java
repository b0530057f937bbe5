/** Roles, grants and the file of tokens. */
package org.windrow.model.access;
