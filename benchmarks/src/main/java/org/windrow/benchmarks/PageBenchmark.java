package org.windrow.benchmarks;

import static java.util.Objects.requireNonNull;

import com.microsoft.playwright.BrowserType;
import com.microsoft.playwright.Page;
import com.microsoft.playwright.Playwright;
import com.microsoft.playwright.options.BoundingBox;
import java.io.IOException;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import org.windrow.cli.Client;
import org.windrow.cli.LocalStack;
import org.windrow.simulator.FaultyHarvest;

/** Times how soon headless Chromium has drawn a large layer, and how evenly it pans. */
final class PageBenchmark {
  private static final int RUNS = 3;
  private static final int DRAG_STEPS = 120;

  private static final String DRAWN =
      """
      () => new Promise(done => {
        const check = () => document.querySelectorAll('.map:has(canvas)').length === 3
            ? requestAnimationFrame(() => done(performance.now())) : requestAnimationFrame(check);
        check();
      })\
      """;

  private static final String COUNT_FRAMES =
      """
      () => {
        window.frameTimes = [];
        const frame = time => { frameTimes.push(time); requestAnimationFrame(frame); };
        requestAnimationFrame(frame);
      }\
      """;

  private PageBenchmark() {}

  static void run(int readings, Path scratch) throws IOException {
    new FaultyHarvest(readings, 2).writeCsv(scratch.resolve("harvest.csv"));
    String description =
        "id: large\nlayers: [{id: yield, file: harvest.csv, mapping: {method: none}}]";
    try (LocalStack stack = WarmStack.start();
        Playwright playwright =
            Playwright.create(
                new Playwright.CreateOptions()
                    .setEnv(
                        Map.of(
                            "PLAYWRIGHT_SKIP_BROWSER_DOWNLOAD",
                            "1",
                            "PLAYWRIGHT_NODEJS_PATH",
                            System.getProperty("node", "/usr/bin/node"))))) {
      WarmStack.analyse(new Client(stack.url()), scratch, description);
      var browser =
          playwright
              .chromium()
              .launch(
                  new BrowserType.LaunchOptions()
                      .setExecutablePath(
                          Path.of(System.getProperty("chromium", "/usr/bin/chromium"))));
      for (int run = 1; run <= RUNS; run++) {
        try (Page page = browser.newPage()) {
          page.navigate(stack.url() + "/#/fields/large/cleaning");
          double drawnMs = ((Number) requireNonNull(page.evaluate(DRAWN))).doubleValue();
          double[] gaps = pan(page);
          System.out.printf(
              "run %d: three maps of %,d points drawn in %.2f s; frames while panning: median %.0f"
                  + " ms, 95th percentile %.0f ms%n",
              run, readings, drawnMs / 1000, gaps[gaps.length / 2], gaps[gaps.length * 95 / 100]);
        }
      }
    }
  }

  /** The sorted times between frames during a drag, zoomed in so that new tiles come into view. */
  private static double[] pan(Page page) {
    page.locator(".leaflet-control-zoom-in").first().dblclick();
    BoundingBox map = requireNonNull(page.locator(".map").first().boundingBox());
    page.mouse().move(map.x + map.width - 20, map.y + map.height / 2);
    page.mouse().down();
    page.evaluate(COUNT_FRAMES);
    for (int step = 1; step <= DRAG_STEPS; step++) {
      page.mouse().move(map.x + map.width - 20 - 3 * step, map.y + map.height / 2 + step);
    }
    List<?> gaps =
        (List<?>) requireNonNull(page.evaluate("() => d3.pairs(frameTimes, (a, b) => b - a)"));
    return gaps.stream().mapToDouble(gap -> ((Number) gap).doubleValue()).sorted().toArray();
  }
}
