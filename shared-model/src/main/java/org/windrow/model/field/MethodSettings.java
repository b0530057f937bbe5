package org.windrow.model.field;

/**
 * The settings of a {@link TrialMethod}, as a record. Its components are the keys of a description.
 */
public interface MethodSettings {
  /** Refuses settings that cannot be meant, by {@link SettingRules}. */
  default void check() {}

  /** Without those that only a longer run, with a result of its own, depends on. */
  default Record ofMainResult() {
    return (Record) this;
  }
}
