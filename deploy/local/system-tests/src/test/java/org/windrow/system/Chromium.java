package org.windrow.system;

import com.microsoft.playwright.Browser;
import com.microsoft.playwright.BrowserType;
import com.microsoft.playwright.Page;
import com.microsoft.playwright.Playwright;
import java.nio.file.Path;
import java.util.Map;

/** The system's own browser, headless. Without it the test is skipped. */
final class Chromium implements AutoCloseable {
  static final int PATIENCE_MS = 90_000;

  private final Playwright playwright;
  private final Browser browser;

  Chromium() {
    Path program = Programs.need("chromium");
    playwright =
        Playwright.create(
            new Playwright.CreateOptions()
                .setEnv(
                    Map.of(
                        "PLAYWRIGHT_SKIP_BROWSER_DOWNLOAD",
                        "1",
                        "PLAYWRIGHT_NODEJS_PATH",
                        Programs.need("node").toString())));
    browser =
        playwright.chromium().launch(new BrowserType.LaunchOptions().setExecutablePath(program));
  }

  Page newPage() {
    Page page = browser.newPage();
    page.setDefaultTimeout(PATIENCE_MS);
    return page;
  }

  @Override
  public void close() {
    playwright.close();
  }
}
