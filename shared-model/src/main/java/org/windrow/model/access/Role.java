package org.windrow.model.access;

import java.util.Set;
import org.windrow.text.Labelled;

/** What a token's holder may do with the fields of its farms. */
public enum Role implements Labelled {
  MACHINE(Permission.APPEND),
  VIEWER(Permission.READ),
  MANAGER(Permission.READ, Permission.APPEND, Permission.CHANGE);

  /** Appending is sending live readings. Changing is describing, uploading and deleting. */
  public enum Permission implements Labelled {
    READ,
    APPEND,
    CHANGE
  }

  @SuppressWarnings("ImmutableEnumChecker") // Set.of is immutable.
  private final Set<Permission> permissions;

  Role(Permission... permissions) {
    this.permissions = Set.of(permissions);
  }

  public boolean may(Permission permission) {
    return permissions.contains(permission);
  }
}
