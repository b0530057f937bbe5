package org.windrow.wording;

import org.windrow.text.Labelled;

/** The languages that have messages. */
public enum Language implements Labelled {
  EN,
  ES
}
