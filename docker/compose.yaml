# Armillary on PostGIS. Run `mvn package`, set ARMILLARY_TOKEN and ARMILLARY_DB_PASSWORD, then:
#   docker compose -f docker/compose.yaml up --build
services:
  database:
    image: postgis/postgis:17-3.5
    environment:
      POSTGRES_USER: armillary
      POSTGRES_PASSWORD: ${ARMILLARY_DB_PASSWORD:?set a password for the database}
    shm_size: 1gb
    volumes:
      - database:/var/lib/postgresql/data
    healthcheck:
      test: [CMD, pg_isready, --host=127.0.0.1, --username=armillary]
      interval: 3s
      retries: 40
    restart: unless-stopped

  armillary:
    build:
      context: ..
      dockerfile: docker/Dockerfile
    init: true
    environment:
      ARMILLARY_TOKEN: ${ARMILLARY_TOKEN:?set a token for writing}
      ARMILLARY_DB_URL: jdbc:postgresql://database/armillary
      ARMILLARY_DB_USER: armillary
      ARMILLARY_DB_PASSWORD: ${ARMILLARY_DB_PASSWORD:?set a password for the database}
    ports:
      - 127.0.0.1:8080:8080
    depends_on:
      database:
        condition: service_healthy
    restart: unless-stopped

volumes:
  database:
