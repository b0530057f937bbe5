package org.windrow.ingest.reading;

import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.regex.Pattern;
import org.windrow.ingest.format.Header;
import org.windrow.model.data.ColumnRole;
import org.windrow.model.input.InputException;
import org.windrow.model.job.Task;
import org.windrow.text.Decimals;

/** Reads whether the header was down, from a number or from a word in any of our languages. */
final class HeaderStates {
  private static final int LABELS_SHOWN = 12;
  private static final Set<String> DOWN =
      Vocabulary.words(
          "1 on yes true down in t y lowered engaged active enabled working work inwork recording"
              + " harvesting cutting si abajo bajo bajado encendido prendido activado activo"
              + " conectado verdadero trabajando sim baixo abaixado abaixada baixada ligado ligada"
              + " ativado ativo verdadeiro ja ein unten gesenkt abgesenkt aktiv wahr oui bas"
              + " baisse baissee marche actif vrai entravail travail allume eingeschaltet arbeit"
              + " inarbeit encendida activada habilitado acceso aan an");
  private static final Set<String> UP =
      Vocabulary.words(
          "0 off no false up out f n raised lifted disengaged inactive disabled notworking"
              + " outofwork notrecording paused idle transport arriba levantado apagado desactivado"
              + " inactivo desconectado falso nao cima alto levantada erguida desligado desligada"
              + " desativado inativo nein aus oben gehoben angehoben ausgehoben inaktiv falsch non"
              + " haut leve levee releve arret desactive inactif faux horstravail eteint"
              + " ausgeschaltet apagada desactivada deshabilitado subido subida levantando stopped"
              + " spento uit");

  /** As in "Header Up". */
  private static final Pattern SUBJECT =
      Pattern.compile("^(header|head|cabezal|plataforma|schneidwerk|barredecoupe|coupe)");

  private final String column;
  private final boolean named;
  private final boolean selected;
  private final Map<String, Double> states = new HashMap<>();

  /** A column may be {@code named} by the user, and its rows {@code selected} by {@code where}. */
  HeaderStates(ColumnChoice choice, Task.ReadLayer task, RowSelection selection) {
    column = choice.name(ColumnRole.HEADER_DOWN);
    named = task.columns().containsKey(ColumnRole.HEADER_DOWN);
    selected = selection.columns().contains(choice.column(ColumnRole.HEADER_DOWN));
  }

  /** 1 for down, 0 for up, and NaN if it is not known. */
  double state(String label) {
    return states.computeIfAbsent(
        label,
        text -> {
          // The punctuation of a number matters, so 1.5 and -1 are not 15 and 1.
          String word =
              Decimals.parse(text).isPresent()
                  ? text
                  : SUBJECT.matcher(Header.plain(text)).replaceFirst("");
          return DOWN.contains(word) ? 1 : UP.contains(word) ? 0 : Double.NaN;
        });
  }

  /** Asks where a word that is not known may be the one for a raised header. */
  Optional<InputException> question() {
    List<String> labels =
        states.keySet().stream().filter(text -> !text.isEmpty()).sorted().toList();
    boolean unknown =
        labels.stream()
            .anyMatch(
                text -> Double.isNaN(state(text)) && (named || Decimals.parse(text).isEmpty()));
    boolean up = states.containsValue(0.0);
    boolean down = states.containsValue(1.0);
    // A column that is called just "Header" may hold its model.
    boolean ofState = named || down || !Vocabulary.HEADERS.contains(Header.plain(column));
    if (selected || !unknown || up || labels.size() < 2 || !ofState) {
      return Optional.empty();
    }
    List<String> shown = labels.stream().limit(LABELS_SHOWN).toList();
    return Optional.of(
        InputException.of("reading.header-states", "column", column, "states", shown)
            .asking(shown, "where", column));
  }
}
