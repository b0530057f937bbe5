package org.windrow.model.result;

import java.util.Arrays;
import java.util.Optional;
import org.windrow.text.Labelled;

/** The makes of terminal that a USB stick is laid out for, and the folder that each looks in. */
public enum TerminalMake implements Labelled {
  DEERE("Rx/"),
  TRIMBLE("AgGPS/Prescriptions/"),
  TRIMBLE_GFX("AgData/Prescriptions/"),
  MUELLER("SHP/"),
  RAVEN("RxMaps/"),
  ISOBUS("TASKDATA/"),
  ISOBUS_V3("TASKDATA/"),
  OTHER("");

  private final String folder;

  TerminalMake(String folder) {
    this.folder = folder;
  }

  public static Optional<TerminalMake> ofFile(String path) {
    return Arrays.stream(values()).filter(make -> make.file().equals(path)).findFirst();
  }

  public String folder() {
    return folder;
  }

  /** The stick's path among a field's results. */
  public String file() {
    return "usb-" + label() + ".zip";
  }

  /** As the command takes it. */
  @Override
  public String toString() {
    return label();
  }
}
