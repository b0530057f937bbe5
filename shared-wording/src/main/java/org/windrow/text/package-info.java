/** Numbers, times and labels as machines read them, the same in every locale. */
package org.windrow.text;
