groups:
  - name: windrow
    rules:
      - alert: WindrowServiceMissing
        expr: (count(count by (service) (windrow_partitions > 0)) or vector(0)) < 6
        for: 5m
        labels: {severity: critical}
        annotations:
          summary: Only {{ $value }} of the six services are working.
      - alert: WindrowKafkaAway
        expr: min by (service) (windrow_kafka_up) == 0
        for: 1m
        labels: {severity: critical}
        annotations:
          summary: "{{ $labels.service }} cannot reach Kafka. Ingest answers 503 meanwhile."
      - alert: WindrowMqttAway
        expr: max(windrow_mqtt_sessions_down) > 0
        for: 1m
        labels: {severity: critical}
        annotations:
          summary: Ingest cannot use the MQTT broker, which drops messages once its queues are full.
      - alert: WindrowFieldsWaiting
        expr: max by (service) (windrow_backlog_fields) > 50
        for: 15m
        labels: {severity: warning}
        annotations:
          summary: Fields are waiting for {{ $labels.service }}. Add replicas, up to the partition count.
      - alert: WindrowRecordsWaiting
        expr: max by (service) (windrow_backlog_records) > 20000
        for: 10m
        labels: {severity: warning}
        annotations:
          summary: "{{ $labels.service }} is falling behind its topics."
      - alert: WindrowDeadLetters
        expr: sum by (service) (increase(windrow_dead_letters_total[15m])) > 0
        labels: {severity: warning}
        annotations:
          summary: "{{ $labels.service }} could not read some records. Run 'windrow dead-letters list'."
      - alert: WindrowComputeFaults
        expr: sum by (service) (increase(windrow_faults_total[15m])) > 0
        labels: {severity: warning}
        annotations:
          summary: "{{ $labels.service }} ran out of memory or time, or met a bug. See its log."
      - alert: WindrowRequestsFailing
        expr: sum(rate(windrow_requests_total{status=~"5.."}[5m])) / sum(rate(windrow_requests_total[5m])) > 0.05
        for: 10m
        labels: {severity: critical}
        annotations:
          summary: Over 5% of requests fail.
