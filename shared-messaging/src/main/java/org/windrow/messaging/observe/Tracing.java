package org.windrow.messaging.observe;

import io.opentelemetry.api.OpenTelemetry;
import io.opentelemetry.api.trace.Span;
import io.opentelemetry.api.trace.StatusCode;
import io.opentelemetry.api.trace.Tracer;
import io.opentelemetry.api.trace.propagation.W3CTraceContextPropagator;
import io.opentelemetry.context.Context;
import io.opentelemetry.context.Scope;
import io.opentelemetry.context.propagation.TextMapGetter;
import io.opentelemetry.sdk.autoconfigure.AutoConfiguredOpenTelemetrySdk;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import org.eclipse.microprofile.config.Config;
import org.eclipse.microprofile.config.ConfigProvider;
import org.jboss.logging.MDC;
import org.jspecify.annotations.Nullable;

/**
 * One step of a field's work: an OpenTelemetry span, and the field's name on each line that it
 * logs.
 */
public final class Tracing implements AutoCloseable {
  public static final String HEADER = "traceparent";

  private static final Tracer TRACER = openTelemetry().getTracer("windrow");

  private final Span span;
  private final Scope scope;
  private final List<String> logged = new ArrayList<>();

  @SuppressWarnings("MustBeClosedChecker") // The scope is closed with this.
  private Tracing(Span span) {
    this.span = span;
    scope = span.makeCurrent();
  }

  /**
   * Starts a step on this thread, as a child of the one that {@code parent}, a W3C header, names.
   */
  public static Tracing step(String name, String field, @Nullable String parent) {
    Tracing step =
        new Tracing(
            TRACER
                .spanBuilder(name)
                .setParent(
                    W3CTraceContextPropagator.getInstance()
                        .extract(Context.root(), parent, new OneHeader()))
                .startSpan());
    if (step.span.getSpanContext().isValid()) {
      step.log("traceId", step.span.getSpanContext().getTraceId());
    }
    return step.with("field", field);
  }

  /** The header by which later steps join this thread's. */
  public static Optional<String> header() {
    Map<String, String> headers = new HashMap<>();
    W3CTraceContextPropagator.getInstance()
        .inject(Context.current(), headers, (carrier, key, value) -> headers.put(key, value));
    return Optional.ofNullable(headers.get(HEADER));
  }

  public Tracing with(String key, String value) {
    span.setAttribute("windrow." + key, value);
    log(key, value);
    return this;
  }

  public void fail(String reason) {
    span.setStatus(StatusCode.ERROR, reason);
  }

  private void log(String key, String value) {
    MDC.put(key, value);
    logged.add(key);
  }

  @Override
  public void close() {
    logged.forEach(MDC::remove);
    scope.close();
    span.end();
  }

  /** Without an endpoint the SDK is not even loaded, so tracing costs nothing. */
  private static OpenTelemetry openTelemetry() {
    Config config = ConfigProvider.getConfig();
    if (config.getOptionalValue("otel.exporter.otlp.endpoint", String.class).isEmpty()) {
      return OpenTelemetry.noop();
    }
    return AutoConfiguredOpenTelemetrySdk.builder()
        .setServiceClassLoader(Tracing.class.getClassLoader())
        .addPropertiesSupplier(
            () ->
                Map.of(
                    "otel.service.name",
                    config.getValue("quarkus.application.name", String.class),
                    "otel.exporter.otlp.protocol",
                    "http/protobuf",
                    "otel.metrics.exporter",
                    "none",
                    "otel.logs.exporter",
                    "none"))
        .build()
        .getOpenTelemetrySdk();
  }

  private static final class OneHeader implements TextMapGetter<@Nullable String> {
    @Override
    public Iterable<String> keys(@Nullable String header) {
      return List.of(HEADER);
    }

    @Override
    public @Nullable String get(@Nullable String header, String key) {
      return key.equals(HEADER) ? header : null;
    }
  }
}
