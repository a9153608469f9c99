# From the project's root, after `mvn package`:  docker build -f deploy/Dockerfile -t fbsbl:1.2.0 .
ARG SPARK_IMAGE=spark:4.0.0-scala2.13-java17-ubuntu
FROM ${SPARK_IMAGE}

USER root
RUN apt-get update \
    && apt-get install -y --no-install-recommends libopenblas0-serial \
    && rm -rf /var/lib/apt/lists/*
ENV OPENBLAS_NUM_THREADS=1
COPY target/fbsbl.jar /opt/fbsbl/fbsbl.jar
USER spark
