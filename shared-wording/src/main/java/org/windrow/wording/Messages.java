package org.windrow.wording;

import static java.nio.charset.StandardCharsets.UTF_8;

import com.ibm.icu.text.MessagePattern;
import java.io.IOException;
import java.io.InputStream;
import java.io.InputStreamReader;
import java.io.UncheckedIOException;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Properties;
import java.util.concurrent.ConcurrentHashMap;
import java.util.regex.Pattern;
import java.util.stream.IntStream;

/** The message files, each read when it is first needed. Any thread may ask. */
final class Messages {
  private static final Pattern KIND = Pattern.compile("[a-z]+\\..+");
  private static final Map<String, Properties> FILES = new ConcurrentHashMap<>();

  private Messages() {}

  /** Empty for a kind that only another release has. */
  static Optional<String> find(String kind, Language language) {
    if (!KIND.matcher(kind).matches()) {
      return Optional.empty();
    }
    int dot = kind.indexOf('.');
    return Optional.ofNullable(
        FILES
            .computeIfAbsent(language.label() + "/" + kind.substring(0, dot), Messages::read)
            .getProperty(kind.substring(dot + 1)));
  }

  /** Those within the branches of a select too. */
  static List<String> placeholders(String message) {
    MessagePattern pattern = new MessagePattern(message);
    return IntStream.range(0, pattern.countParts())
        .mapToObj(pattern::getPart)
        .filter(part -> part.getType() == MessagePattern.Part.Type.ARG_NAME)
        .map(pattern::getSubstring)
        .distinct()
        .toList();
  }

  private static Properties read(String file) {
    Properties messages = new Properties();
    try (InputStream in = Messages.class.getResourceAsStream(file + ".properties")) {
      if (in != null) {
        messages.load(new InputStreamReader(in, UTF_8));
      }
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
    return messages;
  }
}
