package org.windrow.system;

import static org.assertj.core.api.Assertions.assertThatCode;
import static org.junit.jupiter.api.Assumptions.abort;

import java.io.File;
import java.io.IOException;
import java.nio.file.Path;
import java.util.zip.ZipFile;
import javax.xml.XMLConstants;
import javax.xml.transform.stream.StreamSource;
import javax.xml.validation.SchemaFactory;
import javax.xml.validation.Validator;
import org.xml.sax.SAXException;

/** The schemas of standards, which are not ours to ship. */
final class Standards {
  private Standards() {}

  /** The variable's value. Without one the test is skipped, and the build's log says why. */
  static String named(String variable, String what) {
    String value = System.getenv(variable);
    if (value == null) {
      String reason = "Skipped a check against " + what + ": " + variable + " is not set.";
      System.err.println(reason);
      return abort(reason);
    }
    return value;
  }

  /** Takes a zip whose name has "v3" if it is of that version. */
  static void assertIsTaskData(Path zip) throws IOException, SAXException {
    String folder = named("ISO11783_SCHEMAS", "ISO 11783-10's schema");
    String version = zip.getFileName().toString().contains("v3") ? "V3-3" : "V4-2";
    SchemaFactory schemas = SchemaFactory.newDefaultInstance();
    schemas.setProperty(XMLConstants.ACCESS_EXTERNAL_SCHEMA, "file");
    Validator validator =
        schemas.newSchema(new File(folder, "ISO11783_TaskFile_" + version + ".xsd")).newValidator();
    try (ZipFile archive = new ZipFile(zip.toFile())) {
      StreamSource xml =
          new StreamSource(archive.getInputStream(archive.getEntry("TASKDATA/TASKDATA.XML")));
      assertThatCode(() -> validator.validate(xml)).doesNotThrowAnyException();
    }
  }
}
