FROM debian:12-slim AS build
WORKDIR /src
# The packages come first, so that a change to the sources does not install them again.
COPY deploy/packages deploy/packages
RUN apt-get update \
 && grep -hv '^#' deploy/packages/build.txt deploy/packages/package.txt \
  | DEBIAN_FRONTEND=noninteractive xargs apt-get install -y --no-install-recommends
COPY . .
RUN ./dev package

FROM debian:12-slim
COPY --from=build /src/build/packages /tmp/packages
# A fixed id keeps the volume readable from one image to the next.
RUN useradd --uid 10001 --user-group --home-dir /var/lib/revisit --shell /usr/sbin/nologin revisit \
 && apt-get update \
 && DEBIAN_FRONTEND=noninteractive apt-get install -y --no-install-recommends curl /tmp/packages/*.deb \
 && rm -rf /tmp/packages /var/lib/apt/lists/* \
 && install -d -o revisit -g revisit /var/lib/revisit /var/lib/revisit/public /var/lib/revisit-markers
USER revisit
ENV REVISIT_TLS_CA=/var/lib/revisit/public/server.crt
VOLUME /var/lib/revisit
EXPOSE 50051 9464
# It asks only itself, so the certificate need not name this address.
HEALTHCHECK --interval=10s --timeout=5s --start-period=60s \
  CMD ["curl", "--fail", "--silent", "--insecure", "--noproxy", "*", "https://127.0.0.1:9464/healthz"]
ENTRYPOINT ["revisit-start", "/var/lib/revisit"]
CMD ["--listen", "0.0.0.0:50051", "--http", "0.0.0.0:9464"]
