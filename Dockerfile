FROM maven:3.9-eclipse-temurin-17 AS build
WORKDIR /build
COPY .mvn .mvn
COPY pom.xml pom.xml
COPY src/main src/main
RUN --mount=type=cache,target=/root/.m2 mvn -B -q -Dmaven.test.skip=true package
# Unpacked, it starts sooner, and its libraries are a layer that seldom changes.
RUN java -Djarmode=tools -jar target/lowvar.jar extract --destination app
RUN mkdir data

FROM eclipse-temurin:17-jre
WORKDIR /app
COPY --from=build /build/app/lib lib
COPY --from=build /build/app/lowvar.jar lowvar.jar
COPY --from=build --chown=10001:10001 /build/data /data
# Numeric, so that Kubernetes can tell that it is not root.
USER 10001:10001
# Fails the build if the base image lacks the vector module.
RUN java --add-modules jdk.incubator.vector -version
# At this address the service refuses to start without LOWVAR_API_KEYS.
ENV SERVER_ADDRESS=0.0.0.0
ENV LOWVAR_DATA_DIR=/data
# The heap follows the container's memory limit.
ENV JDK_JAVA_OPTIONS=-XX:MaxRAMPercentage=70
VOLUME /data
EXPOSE 8080
ENTRYPOINT ["java", "--add-modules", "jdk.incubator.vector", "-jar", "lowvar.jar"]
