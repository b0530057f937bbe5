package org.windrow.wording;

import java.util.List;
import org.windrow.fact.Fact;

/** Takes sentences and facts alike, while results change over from the one to the other. */
public final class Interim {
  private Interim() {}

  public static Fact fact(Object either) {
    return either instanceof Fact fact ? fact : Fact.verbatim(either.toString());
  }

  public static List<Fact> facts(List<?> either) {
    return either.stream().map(Interim::fact).toList();
  }

  public static String text(Object either) {
    return Wording.DEFAULT.say(fact(either));
  }

  public static List<String> texts(List<?> either) {
    return either.stream().map(Interim::text).toList();
  }
}
