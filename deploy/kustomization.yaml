# kubectl apply -k deploy, once the images, the settings and the secrets are yours: docs/deployment.md.
apiVersion: kustomize.config.k8s.io/v1beta1
kind: Kustomization
namespace: windrow
resources:
  - kubernetes/namespace.yaml
  - kubernetes/proxy.yaml
  - kubernetes/ingest
  - kubernetes/cleaning
  - kubernetes/geostat
  - kubernetes/zoning
  - kubernetes/trial-analysis
  - kubernetes/dashboard
configMapGenerator:
  - name: windrow
    literals:
      - KAFKA_BOOTSTRAP_SERVERS=kafka:9092
      - QUARKUS_HTTP_HOST=0.0.0.0
      - QUARKUS_HTTP_PORT=8080
      - QUARKUS_LOG_CONSOLE_JSON_ENABLED=true
      - WINDROW_CACHE_DIR=/data/cache
      - WINDROW_PARTITIONS=12
      - WINDROW_REPLICATION=3
      - WINDROW_TOKENS_FILE=/tokens/tokens.json
  - name: proxy
    files: [proxy/default.conf.template]
