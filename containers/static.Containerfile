FROM --platform=$BUILDPLATFORM scratch AS links
ARG BUILDARCH
COPY dist/static/dcbox-$BUILDARCH /bin/dcbox
RUN ["/bin/dcbox", "--install", "/links"]

FROM scratch
ARG TARGETARCH
COPY dist/static/dcbox-$TARGETARCH /bin/dcbox
COPY --from=links /links/ /bin/
ENV PATH=/bin
USER 65534:65534
ENTRYPOINT ["/bin/dcbox"]
