package org.windrow.quantity;

import java.lang.annotation.Retention;
import java.lang.annotation.RetentionPolicy;

/**
 * The unit that a bare number has in a setting, such as {@code "m"}. A quantity of any other
 * dimension is refused when the setting is read.
 */
@Retention(RetentionPolicy.RUNTIME)
public @interface Measured {
  String value();
}
