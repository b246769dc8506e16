FROM scratch
COPY dist/static/dcbox /bin/dcbox
RUN ["/bin/dcbox", "--install", "/bin"]
ENV PATH=/bin
USER 65534:65534
ENTRYPOINT ["/bin/dcbox"]
