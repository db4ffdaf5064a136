# Run `mvn package`, then from the project's root: docker build -f docker/Dockerfile -t armillary .
FROM eclipse-temurin:21-jre AS unpack
COPY dist/target/armillary-*.tar /tmp/armillary.tar
RUN mkdir /opt/armillary \
    && tar -xf /tmp/armillary.tar -C /opt/armillary --strip-components 1 \
    && rm /opt/armillary/servers/payara-micro-6* /opt/armillary/servers/postgres-darwin-*

FROM eclipse-temurin:21-jre
COPY --from=unpack /opt/armillary /opt/armillary
RUN useradd --uid 10001 --home-dir /var/lib/armillary --create-home armillary \
    && ln -s /opt/armillary/armillary /usr/local/bin/armillary
USER 10001
WORKDIR /var/lib/armillary
VOLUME /var/lib/armillary
EXPOSE 8080
ENTRYPOINT ["armillary"]
CMD ["serve", "--host", "0.0.0.0"]
