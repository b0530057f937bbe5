# promtool test rules deploy/monitoring/alerts-test.yaml
rule_files: [alerts.yaml]
tests:
  - interval: 1m
    input_series:
      - {series: 'windrow_backlog_fields{service="geostat"}', values: 80x30}
      - {series: 'windrow_backlog_fields{service="zoning"}', values: 80x5 0x25}
      - {series: 'windrow_dead_letters_total{service="cleaning"}', values: 0x10 1x20}
    alert_rule_test:
      - eval_time: 20m
        alertname: WindrowFieldsWaiting
        exp_alerts:
          - exp_labels: {service: geostat, severity: warning}
            exp_annotations: {summary: "Fields are waiting for geostat. Add replicas, up to the partition count."}
      - eval_time: 15m
        alertname: WindrowDeadLetters
        exp_alerts:
          - exp_labels: {service: cleaning, severity: warning}
            exp_annotations: {summary: "cleaning could not read some records. Run 'windrow dead-letters list'."}
      - eval_time: 10m
        alertname: WindrowServiceMissing
        exp_alerts:
          - exp_labels: {severity: critical}
            exp_annotations: {summary: Only 0 of the six services are working.}
