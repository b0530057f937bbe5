package org.windrow.model.field;

import static java.util.Objects.requireNonNull;

import java.util.Arrays;
import java.util.List;
import org.apache.commons.text.CaseUtils;
import org.jspecify.annotations.Nullable;
import org.windrow.fact.Fact;
import org.windrow.text.Labelled;

/** The results that follow from a trial's layout. Each one's label names its result. */
public enum TrialAnalysis implements Labelled {
  GWR(GwrSettings.METHOD),
  LMM(LmmSettings.METHOD),
  ZONE_MODEL(ZoneModelSettings.METHOD),
  SDA(SdaSettings.METHOD),
  CURVES(CurvesSettings.METHOD),
  REPLANTING(ReplantingSettings.METHOD),
  DECISION,
  VERDICT,
  MONTE_CARLO,
  GIBBS,
  EFFECTS,
  RESPONSE,
  MOISTURE,
  QUALITY,
  ;

  /** Those that a trial can name, and that are compared with its verdict. */
  public static final List<TrialAnalysis> CROSS_CHECKS =
      Arrays.stream(values()).filter(analysis -> analysis.method != null).toList();

  @SuppressWarnings("ImmutableEnumChecker")
  private final @Nullable TrialMethod method;

  private final String key = CaseUtils.toCamelCase(name(), false, '_');

  TrialAnalysis() {
    method = null;
  }

  TrialAnalysis(TrialMethod method) {
    this.method = method;
  }

  /** The declaration of one of the {@link #CROSS_CHECKS}. */
  public TrialMethod method() {
    return requireNonNull(method, "only a cross-check declares a method");
  }

  /** That of a cross-check, as it stands in a sentence: "the mixed model". */
  public Fact title() {
    return Fact.of("method.title-" + label());
  }

  /** Its key in a trial's description, such as {@code zoneModel}. */
  public String key() {
    return key;
  }
}
