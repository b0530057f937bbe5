# Windrow on one host. docs/deployment.md says how to make a token and log in.
name: windrow

x-environment: &environment
  KAFKA_BOOTSTRAP_SERVERS: kafka:9092
  QUARKUS_HTTP_HOST: 0.0.0.0
  QUARKUS_HTTP_PORT: "8080"
  QUARKUS_LOG_CONSOLE_JSON_ENABLED: "true"
  WINDROW_CACHE_DIR: /data/cache
  WINDROW_PARTITIONS: "12"
  WINDROW_TOKENS_FILE: /tokens/tokens.json

x-service: &service
  environment: *environment
  restart: unless-stopped
  read_only: true
  cap_drop: [ALL]
  security_opt: ["no-new-privileges:true"]
  mem_limit: 2g
  depends_on:
    kafka: {condition: service_healthy}
  healthcheck:
    test: [CMD, ready]
    interval: 5s
    timeout: 4s
    start_period: 3m

services:
  kafka:
    image: apache/kafka:4.1.2
    restart: unless-stopped
    environment:
      KAFKA_NODE_ID: "1"
      KAFKA_PROCESS_ROLES: broker,controller
      KAFKA_LISTENERS: PLAINTEXT://:9092,CONTROLLER://:9093
      KAFKA_ADVERTISED_LISTENERS: PLAINTEXT://kafka:9092
      KAFKA_LISTENER_SECURITY_PROTOCOL_MAP: PLAINTEXT:PLAINTEXT,CONTROLLER:PLAINTEXT
      KAFKA_CONTROLLER_LISTENER_NAMES: CONTROLLER
      KAFKA_CONTROLLER_QUORUM_VOTERS: 1@kafka:9093
      KAFKA_LOG_DIRS: /var/lib/kafka/data
      KAFKA_AUTO_CREATE_TOPICS_ENABLE: "false"
      KAFKA_OFFSETS_TOPIC_REPLICATION_FACTOR: "1"
      KAFKA_OFFSETS_RETENTION_MINUTES: "525600"
      KAFKA_TRANSACTION_STATE_LOG_REPLICATION_FACTOR: "1"
      KAFKA_TRANSACTION_STATE_LOG_MIN_ISR: "1"
    volumes: ["kafka:/var/lib/kafka/data"]
    healthcheck:
      test: [CMD, /opt/kafka/bin/kafka-broker-api-versions.sh, --bootstrap-server, "localhost:9092"]
      interval: 15s
      timeout: 15s
      start_period: 2m

  # Replicas share their service's volume, each in a folder that it locks.
  ingest-service:
    <<: *service
    build: {context: ., dockerfile: deploy/Dockerfile, target: service, args: {SERVICE: ingest}}
    volumes: ["ingest:/data", "tokens:/tokens:ro"]

  cleaning-service:
    <<: *service
    build: {context: ., dockerfile: deploy/Dockerfile, target: service, args: {SERVICE: cleaning}}
    volumes: ["cleaning:/data"]

  geostat-service:
    <<: *service
    build: {context: ., dockerfile: deploy/Dockerfile, target: service, args: {SERVICE: geostat}}
    volumes: ["geostat:/data"]

  zoning-service:
    <<: *service
    build: {context: ., dockerfile: deploy/Dockerfile, target: service, args: {SERVICE: zoning}}
    volumes: ["zoning:/data"]

  trial-analysis-service:
    <<: *service
    build: {context: ., dockerfile: deploy/Dockerfile, target: service, args: {SERVICE: trial-analysis}}
    volumes: ["trial-analysis:/data"]

  dashboard-service:
    <<: *service
    build: {context: ., dockerfile: deploy/Dockerfile, target: service, args: {SERVICE: dashboard}}
    volumes: ["dashboard:/data", "tokens:/tokens:ro"]

  proxy:
    image: nginxinc/nginx-unprivileged:1.28-alpine
    restart: unless-stopped
    cap_drop: [ALL]
    ports: ["${WINDROW_BIND:-127.0.0.1}:${WINDROW_PORT:-8080}:8080"]
    environment:
      NGINX_ENTRYPOINT_LOCAL_RESOLVERS: "1"
      PROXY_LISTEN: "8080"
      PROXY_INGEST: ingest-service:8080
      PROXY_DASHBOARD: dashboard-service:8080
    volumes: ["./deploy/proxy:/etc/nginx/templates:ro"]
    depends_on:
      ingest-service: {condition: service_healthy}
      dashboard-service: {condition: service_healthy}
    healthcheck:
      test: [CMD, wget, -q, -O, /dev/null, "http://127.0.0.1:8080/q/health/ready"]
      interval: 10s

  # The windrow command: docker compose run --rm tools token list
  tools:
    profiles: [tools]
    build: {context: ., dockerfile: deploy/Dockerfile, target: tools}
    environment: *environment
    # A folder of the host, so that "down -v" leaves the backups.
    volumes: ["tokens:/tokens", "./backups:/data"]

volumes:
  kafka:
  tokens:
  ingest:
  cleaning:
  geostat:
  zoning:
  trial-analysis:
  dashboard:
