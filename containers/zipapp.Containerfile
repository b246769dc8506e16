FROM scratch AS python3-minimal
COPY dist/root/ /
ENV PATH=/usr/local/bin:/usr/bin
RUN ["python3", "-m", "compileall", "-q"]

FROM python3-minimal
COPY dist/dcbox /usr/local/bin/dcbox
RUN ["dcbox", "--install", "/usr/local/bin"]
USER 65534:65534
ENTRYPOINT ["dcbox"]
