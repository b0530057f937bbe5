package org.windrow.ingest.farm;

import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import org.windrow.ingest.format.Upload;

/**
 * One file of the user's, with those that its format keeps beside it.
 *
 * @param names as the user would find them, the main file's first
 * @param members where they now lie, in the same order
 */
record GivenFile(List<String> names, List<Path> members, String sha256) {
  static final String FOLDER = "originals";

  String name() {
    return names.get(0);
  }

  String fileName() {
    return String.valueOf(members.get(0).getFileName());
  }

  String stem() {
    return fileName().replaceFirst("\\.[^.]*$", "");
  }

  /** Where the import's folder keeps it. */
  String keptPath() {
    return FOLDER + "/" + sha256.substring(0, 12) + "/" + fileName();
  }

  Upload upload() {
    Map<String, Path> siblings = new TreeMap<>();
    members.forEach(member -> siblings.put(String.valueOf(member.getFileName()), member));
    return new Upload(fileName(), members.get(0), siblings);
  }
}
