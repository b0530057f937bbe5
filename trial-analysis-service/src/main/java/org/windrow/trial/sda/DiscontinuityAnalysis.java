package org.windrow.trial.sda;

import static java.util.Objects.requireNonNull;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.function.Function;
import java.util.function.ToDoubleFunction;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;
import org.windrow.fact.Fact;
import org.windrow.model.data.Document;
import org.windrow.model.data.Table;
import org.windrow.model.field.SdaSettings;
import org.windrow.model.input.InputException;
import org.windrow.model.result.Effect;
import org.windrow.model.result.SdaSummary;
import org.windrow.model.runtime.Parallel;
import org.windrow.quantity.Quantity;
import org.windrow.quantity.Unit;
import org.windrow.spatial.Groups;
import org.windrow.spatial.Stats;
import org.windrow.spatial.geometry.Sites;
import org.windrow.trial.design.TrialPoints;

/** Rudolph's spatial discontinuity analysis: the step in the crop where two treatments meet. */
final class DiscontinuityAnalysis {
  private static final double BLOCK_IN_SPACINGS = 5;
  private static final double LEAST_DEFAULT_METRES = 10;
  private static final int BLOCKS_FOR_A_PRECISION = 24;

  /** Some of the sites of one boundary. */
  private record Block(int number, Boundary boundary, int[] members) {
    int[] sites() {
      return Arrays.stream(members).map(k -> boundary.sites()[k]).toArray();
    }
  }

  private final TrialPoints trial;
  private final List<Boundary> boundaries;
  private final Map<String, ControlModel> models = new LinkedHashMap<>();

  private DiscontinuityAnalysis(TrialPoints trial, SdaSettings settings) {
    this.trial = trial;
    boundaries = Boundary.findAll(trial);
    if (boundaries.isEmpty()) {
      throw InputException.of("check.no-boundary");
    }
    for (String control : boundaries.stream().map(Boundary::control).distinct().toList()) {
      int[] own = Stats.where(trial.size(), i -> trial.treatments()[i].equals(control));
      double[] yields = Stats.select(trial.yields(), own);
      try {
        models.put(control, new ControlModel(trial.points().select(own), yields, settings));
      } catch (InputException e) {
        throw e.at(Fact.of("check.treatment", "name", control));
      }
    }
  }

  static Document run(TrialPoints trial, SdaSettings settings) {
    double usual =
        Math.max(
            LEAST_DEFAULT_METRES,
            10 * Math.rint(BLOCK_IN_SPACINGS * trial.layout().spacing() / 10));
    return new DiscontinuityAnalysis(trial, settings)
        .run(Quantity.or(settings.blockLength(), Unit.METRE, usual));
  }

  private Document run(double length) {
    List<Block> blocks = blocks(length);
    List<Effect> effects = Parallel.list(blocks.size(), k -> effect(blocks.get(k)));
    Function<ToDoubleFunction<Block>, double[]> ofBlocks =
        value -> blocks.stream().mapToDouble(value).toArray();
    Function<ToDoubleFunction<Effect>, double[]> ofEffects =
        value -> effects.stream().mapToDouble(value).toArray();
    Table table =
        Sites.of(trial.points(), trial.yields(), blocks.stream().map(Block::sites).toList())
            .points()
            .table()
            .with("effect", ofEffects.apply(Effect::estimate))
            .with("se", ofEffects.apply(Effect::se))
            .with("lower", ofEffects.apply(Effect::lower))
            .with("upper", ofEffects.apply(Effect::upper))
            .with("p", ofEffects.apply(Effect::p))
            .with("boundary", ofBlocks.apply(Block::number))
            .with(
                "along",
                ofBlocks.apply(
                    block -> Stats.mean(Stats.select(block.boundary().along(), block.members()))))
            .with("sites", ofBlocks.apply(block -> block.members().length))
            .with(
                "treatment",
                blocks.stream().map(block -> block.boundary().treatment()).toArray(String[]::new))
            .with(
                "control",
                blocks.stream().map(block -> block.boundary().control()).toArray(String[]::new));
    Map<String, SdaSummary.Model> fitted = new LinkedHashMap<>();
    models.forEach((control, model) -> fitted.put(control, model.summary()));
    List<SdaSummary.Boundary> described = new ArrayList<>();
    for (int[] own : Groups.byKey(blocks.size(), k -> blocks.get(k).number()).members()) {
      int number = blocks.get(own[0]).number();
      Boundary boundary = blocks.get(own[0]).boundary();
      double mean = Stats.mean(Stats.select(table.column("effect"), own));
      described.add(
          new SdaSummary.Boundary(
              number,
              boundary.treatment(),
              boundary.control(),
              boundary.length(),
              own.length,
              mean));
    }
    return Document.of(
            new SdaSummary(
                trial.layout().unit(),
                trial.layout().crs(),
                length,
                blocks.size(),
                Stats.mean(ofEffects.apply(effect -> effect.p() < 0.05 ? 1 : 0)),
                fitted,
                described,
                precision(length),
                trial.layout().warnings()))
        .with("sda.csv", table);
  }

  private List<Block> blocks(double length) {
    return IntStream.range(0, boundaries.size())
        .boxed()
        .flatMap(
            b ->
                boundaries.get(b).blocks(length).stream()
                    .map(members -> new Block(b + 1, boundaries.get(b), members)))
        .toList();
  }

  private Effect effect(Block block) {
    int[] sites = block.sites();
    return requireNonNull(models.get(block.boundary().control()))
        .effect(trial.points().select(sites), Stats.select(trial.yields(), sites));
  }

  private List<SdaSummary.Precision> precision(double usual) {
    double longest =
        boundaries.stream().mapToDouble(Boundary::length).max().orElseThrow()
            + trial.layout().spacing();
    return DoubleStream.of(0.1, 0.25, 0.5, 1, 2, 4, 8)
        .map(factor -> factor * usual)
        .filter(length -> length <= Math.max(usual, longest))
        .mapToObj(this::precisionAt)
        .toList();
  }

  private SdaSummary.Precision precisionAt(double length) {
    List<Block> all = blocks(length);
    int[] some = Stats.sample(all.size(), BLOCKS_FOR_A_PRECISION);
    double se =
        Stats.median(Stats.unboxed(Parallel.list(some.length, k -> effect(all.get(some[k])).se())));
    return new SdaSummary.Precision(length, se, Stats.NORMAL_95 * se);
  }
}
