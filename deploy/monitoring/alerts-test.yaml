# promtool test rules deploy/monitoring/alerts-test.yaml
rule_files: [alerts.yaml]
tests:
  - interval: 1m
    input_series:
      - {series: 'windrow_backlog_fields{service="geostat"}', values: 80x30}
      - {series: 'windrow_backlog_fields{service="zoning"}', values: 80x5 0x25}
      - {series: 'windrow_dead_letters_total{service="cleaning"}', values: 0x10 1x20}
      - {series: 'windrow_backlog_records{service="cleaning"}', values: 30000x30}
      - {series: 'windrow_kafka_up{service="ingest"}', values: 1x5 0x25}
      - {series: 'windrow_kafka_up{service="zoning"}', values: 1x30}
      - {series: 'windrow_faults_total{service="geostat"}', values: 0x10 1x20}
      - {series: 'windrow_requests_total{status="200"}', values: 0+90x30}
      - {series: 'windrow_requests_total{status="503"}', values: 0+10x30}
      - {series: 'windrow_mqtt_sessions_down{service="ingest"}', values: 0x5 4x25}
    alert_rule_test:
      - eval_time: 10m
        alertname: WindrowMqttAway
        exp_alerts:
          - exp_labels: {severity: critical}
            exp_annotations: {summary: "Ingest cannot use the MQTT broker, which drops messages once its queues are full."}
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
      - eval_time: 15m
        alertname: WindrowRecordsWaiting
        exp_alerts:
          - exp_labels: {service: cleaning, severity: warning}
            exp_annotations: {summary: cleaning is falling behind its topics.}
      - eval_time: 10m
        alertname: WindrowKafkaAway
        exp_alerts:
          - exp_labels: {service: ingest, severity: critical}
            exp_annotations: {summary: ingest cannot reach Kafka. Ingest answers 503 meanwhile.}
      - eval_time: 15m
        alertname: WindrowComputeFaults
        exp_alerts:
          - exp_labels: {service: geostat, severity: warning}
            exp_annotations: {summary: "geostat ran out of memory or time, or met a bug. See its log."}
      - eval_time: 20m
        alertname: WindrowRequestsFailing
        exp_alerts:
          - exp_labels: {severity: critical}
            exp_annotations: {summary: Over 5% of requests fail.}
