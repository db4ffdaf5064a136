# Run `mvn package`, then from the project's root: docker build -f docker/Dockerfile -t armillary .
FROM eclipse-temurin:25-jre AS unpack
COPY dist/target/armillary-*.tar /tmp/armillary.tar
RUN mkdir /opt/armillary \
    && tar -xf /tmp/armillary.tar -C /opt/armillary --strip-components 1 \
    && rm /opt/armillary/servers/payara-micro-6* /opt/armillary/servers/postgres-darwin-*

FROM eclipse-temurin:25-jre
COPY --from=unpack /opt/armillary /opt/armillary
RUN useradd --uid 10001 --home-dir /var/lib/armillary --create-home armillary \
    && ln -s /opt/armillary/armillary /usr/local/bin/armillary
USER 10001
WORKDIR /var/lib/armillary
VOLUME /var/lib/armillary
EXPOSE 8080
# The base image need not have curl or wget.
HEALTHCHECK --interval=10s --timeout=5s --start-period=3m \
    CMD ["bash", "-c", "exec 3<>/dev/tcp/127.0.0.1/8080 && printf 'GET /health/ready HTTP/1.0\\r\\nHost: localhost\\r\\n\\r\\n' >&3 && read -r _ status _ <&3 && [ \"$status\" = 200 ]"]
ENTRYPOINT ["armillary"]
CMD ["serve", "--host", "0.0.0.0"]
