# Built in the unpacked archive for Linux:  docker build -f deploy/docker/Dockerfile -t cellfarm .
FROM eclipse-temurin:17-jre
RUN useradd --uid 10001 --user-group --home-dir /var/lib/cellfarm --create-home cellfarm
COPY lib /opt/cellfarm/lib
COPY bin /opt/cellfarm/bin
ENV PATH=/opt/cellfarm/bin:$PATH CELLFARM_DATA=/var/lib/cellfarm JAVA_OPTS=-XX:+ExitOnOutOfMemoryError
USER 10001
WORKDIR /var/lib/cellfarm
EXPOSE 8080 1883
ENTRYPOINT ["cellfarm"]
CMD ["--help"]
