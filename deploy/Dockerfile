# From the project's folder:
#   docker build -f deploy/Dockerfile --target service --build-arg SERVICE=geostat -t windrow/geostat .
FROM maven:3.9-eclipse-temurin-17 AS build
WORKDIR /source
COPY . .
RUN --mount=type=cache,target=/root/.m2,sharing=locked \
    mvn -B -q -Dquick -DskipTests -pl deploy/release -am package \
    && mkdir /release \
    && tar -xzf deploy/release/target/windrow-*.tar.gz -C /release --strip-components=1

FROM eclipse-temurin:17-jre-noble AS runtime
RUN useradd --uid 10001 --no-create-home --home-dir /data windrow \
    && install -d -o windrow -g windrow /data /tokens
USER 10001
WORKDIR /data

FROM runtime AS tools
COPY --from=build /release /opt/windrow
ENTRYPOINT ["/opt/windrow/windrow"]

FROM runtime AS service
ARG SERVICE
COPY --from=build /source/${SERVICE}-service/target/quarkus-app /opt/service
COPY --chmod=755 deploy/image/ /usr/local/bin/
EXPOSE 8080
ENTRYPOINT ["start", "/opt/service/quarkus-run.jar"]
