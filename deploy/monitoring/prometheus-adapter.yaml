# Values for the prometheus-adapter chart, which hands the backlog to the autoscalers.
rules:
  custom:
    - seriesQuery: '{__name__=~"windrow_backlog_fields|windrow_backlog_records",namespace!="",pod!=""}'
      resources:
        overrides:
          namespace: {resource: namespace}
          pod: {resource: pod}
      metricsQuery: sum(avg_over_time(<<.Series>>{<<.LabelMatchers>>}[2m])) by (<<.GroupBy>>)
