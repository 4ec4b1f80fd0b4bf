# Any Debian 12 image will do as the base.
ARG BASE=debian:12-slim

FROM ${BASE} AS build
WORKDIR /src
COPY dev ./
COPY deploy/packages.txt deploy/
RUN ./dev install build package
COPY . .
RUN ./dev package

FROM ${BASE}
# The package depends on exactly the shared libraries that the two programs load.
RUN --mount=type=bind,from=build,source=/src/build/packages,target=/mnt \
    apt-get update -qq \
 && DEBIAN_FRONTEND=noninteractive \
    apt-get install -y -qq --no-install-recommends /mnt/steadymatch_*.deb \
 && apt-get clean \
 && rm -rf /var/lib/apt/lists/* \
 && groupadd --gid 10001 steadymatch \
 && useradd --uid 10001 --gid 10001 --home-dir /var/lib/steadymatch --no-create-home \
    --shell /usr/sbin/nologin steadymatch \
 && install -d -o 10001 -g 10001 -m 700 /var/lib/steadymatch
COPY deploy/entrypoint.sh /usr/local/bin/steadymatch-entrypoint

# Health has a port of its own, so that the check below works with TLS on.
ENV STEADYMATCH_LISTEN=0.0.0.0:50051 \
    STEADYMATCH_HEALTH_LISTEN=127.0.0.1:50052 \
    STEADYMATCH_DATABASE=/var/lib/steadymatch/steadymatch.db
USER 10001:10001
WORKDIR /var/lib/steadymatch
VOLUME /var/lib/steadymatch
EXPOSE 50051
HEALTHCHECK --interval=10s --timeout=6s --start-period=30s \
    CMD ["env", "-i", "/usr/bin/steadymatch", "health", "--server", "127.0.0.1:50052"]
ENTRYPOINT ["steadymatch-entrypoint"]
