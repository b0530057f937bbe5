package org.windrow.wording;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import com.sun.source.tree.CompilationUnitTree;
import com.sun.source.tree.ConditionalExpressionTree;
import com.sun.source.tree.ExpressionTree;
import com.sun.source.tree.LiteralTree;
import com.sun.source.tree.MethodInvocationTree;
import com.sun.source.util.JavacTask;
import com.sun.source.util.TreeScanner;
import java.io.IOException;
import java.io.Reader;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Properties;
import java.util.Set;
import java.util.TreeMap;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import javax.tools.JavaCompiler;
import javax.tools.StandardJavaFileManager;
import javax.tools.ToolProvider;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.EnumSource;

/** Holds the message files to each other, and to the facts that the source states. */
class MessagesTest {
  private static final Path ROOT = Path.of(System.getProperty("windrow.root"));
  private static final String STATES_A_FACT = "(Fact|InputException)\\.of|(.*\\.)?say";
  private static final Set<String> LITERALS = new HashSet<>();
  private static final List<String> FAULTS = new ArrayList<>();
  private static Map<String, String> english;

  private static Map<String, String> messages(Language language) throws IOException {
    Map<String, String> all = new TreeMap<>();
    try (Stream<Path> files =
        Files.list(Path.of("src/main/resources/org/windrow/wording", language.label()))) {
      for (Path file : files.toList()) {
        Properties messages = new Properties();
        try (Reader in = Files.newBufferedReader(file)) {
          messages.load(in);
        }
        String prefix = file.getFileName().toString().replace("properties", "");
        messages.forEach((key, message) -> all.put(prefix + key, (String) message));
      }
    }
    return all;
  }

  private static Set<String> values(String message) {
    return Messages.placeholders(message).stream()
        .map(placeholder -> placeholder.split("_", -1)[0])
        .collect(Collectors.toSet());
  }

  @BeforeAll
  static void readTheSource() throws IOException {
    english = messages(Language.EN);
    JavaCompiler javac = ToolProvider.getSystemJavaCompiler();
    try (StandardJavaFileManager files = javac.getStandardFileManager(null, null, UTF_8);
        Stream<Path> all = Files.walk(ROOT)) {
      List<Path> sources =
          all.filter(file -> file.toString().matches(".*/src/main/java/.*\\.java")).toList();
      JavacTask task =
          (JavacTask)
              javac.getTask(
                  null, files, null, null, null, files.getJavaFileObjectsFromPaths(sources));
      for (CompilationUnitTree source : task.parse()) {
        source.accept(new Calls(), Path.of(source.getSourceFile().getName()).getFileName());
      }
    }
  }

  private static final class Calls extends TreeScanner<Void, Path> {
    @Override
    public Void visitLiteral(LiteralTree literal, Path file) {
      LITERALS.add(String.valueOf(literal.getValue()));
      return null;
    }

    @Override
    public Void visitMethodInvocation(MethodInvocationTree call, Path file) {
      List<? extends ExpressionTree> arguments = call.getArguments();
      if (!arguments.isEmpty() && call.getMethodSelect().toString().matches(STATES_A_FACT)) {
        Set<String> given = new HashSet<>();
        for (int i = 1; i + 1 < arguments.size(); i += 2) {
          texts(arguments.get(i)).forEach(given::add);
        }
        for (String kind : texts(arguments.get(0)).filter(text -> !text.isEmpty()).toList()) {
          if (!english.containsKey(kind)) {
            FAULTS.add(file + ": no message " + kind);
          } else if (arguments.size() % 2 == 0 || !given.containsAll(values(english.get(kind)))) {
            FAULTS.add(file + ": " + kind + " needs " + values(english.get(kind)));
          }
        }
      }
      return super.visitMethodInvocation(call, file);
    }

    private static Stream<String> texts(ExpressionTree tree) {
      if (tree instanceof ConditionalExpressionTree either) {
        return Stream.concat(texts(either.getTrueExpression()), texts(either.getFalseExpression()));
      }
      return tree instanceof LiteralTree literal && literal.getValue() instanceof String text
          ? Stream.of(text)
          : Stream.empty();
    }
  }

  @ParameterizedTest
  @EnumSource(Language.class)
  void everyLanguageHasEveryMessageWithTheSameValues(Language language) throws IOException {
    Map<String, String> own = messages(language);
    assertThat(own.keySet().stream().filter(kind -> !english.containsKey(kind))).isEmpty();
    assertThat(english.keySet().stream().filter(kind -> !own.containsKey(kind))).isEmpty();
    own.forEach(
        (kind, message) -> {
          assertThat(values(message)).as(kind).isEqualTo(values(english.get(kind)));
          // To ICU, a quote before a brace begins literal text.
          assertThat(message).as(kind).doesNotContainPattern("(?<!')'[{}](?![^']*')");
          assertThat(new Wording(Wording.DEFAULT.units(), language).say(kind))
              .as(kind)
              .doesNotContainPattern("\\{\\w+}");
        });
  }

  @Test
  void everyFactHasAMessageAndGivesItsValues() {
    assertThat(FAULTS).isEmpty();
  }

  /** A kind may also be put together from a start, such as "filter.title-", and a label. */
  @Test
  void everyMessageIsUsed() {
    List<String> starts =
        LITERALS.stream().filter(text -> text.matches("[a-z]+\\.[a-z0-9-]+-")).toList();
    assertThat(
            english.keySet().stream()
                .filter(kind -> !LITERALS.contains(kind))
                .filter(kind -> starts.stream().noneMatch(kind::startsWith)))
        .isEmpty();
  }
}
