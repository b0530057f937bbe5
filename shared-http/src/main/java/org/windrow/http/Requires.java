package org.windrow.http;

import java.lang.annotation.ElementType;
import java.lang.annotation.Retention;
import java.lang.annotation.RetentionPolicy;
import java.lang.annotation.Target;
import org.windrow.model.access.Role;

/**
 * What a route's caller must be allowed, on the field in its path if it has one. A route without
 * this is refused.
 */
@Retention(RetentionPolicy.RUNTIME)
@Target({ElementType.TYPE, ElementType.METHOD})
public @interface Requires {
  Role.Permission value();
}
