# From the top of the repository: docker build -f deploy/Dockerfile -t hansho .
# Not Alpine: the embedded server needs glibc.
ARG BASE=python:3.11-slim-bookworm

FROM ${BASE} AS build
WORKDIR /source
COPY requirements/runtime.txt .
RUN python -m venv /opt/hansho \
 && /opt/hansho/bin/pip install --no-cache-dir --require-hashes -r runtime.txt
COPY pyproject.toml README.md ./
COPY bot bot
COPY rules rules
COPY templates templates
RUN /opt/hansho/bin/pip install --no-cache-dir --no-deps --no-build-isolation .

FROM ${BASE}
COPY --from=build /opt/hansho /opt/hansho
# No VOLUME and no HANSHO_DATA_DIR: either would hide from the bot that nobody chose a disk that lasts.
RUN useradd --uid 10001 --user-group --no-create-home --shell /usr/sbin/nologin hansho \
 && install -d -o hansho -g hansho -m 700 /data
ENV PATH=/opt/hansho/bin:$PATH HANSHO_HOST=0.0.0.0 PORT=3000 PYTHONUNBUFFERED=1
USER 10001:10001
WORKDIR /site
EXPOSE 3000
# By http.client, which no proxy variable can divert.
HEALTHCHECK --interval=15s --timeout=5s --start-period=30s CMD ["python", "-c", "import http.client as h, os; c = h.HTTPConnection('127.0.0.1', int(os.environ['PORT'])); c.request('GET', '/healthz'); raise SystemExit(c.getresponse().status != 200)"]
ENTRYPOINT ["hansho"]
CMD ["run"]
