# The gate, on a machine that has only Python and a compiler:
#   podman build -t unglare . && podman run --rm unglare
FROM python:3.11-slim-bookworm

RUN apt-get update \
    && apt-get install --yes --no-install-recommends g++ \
    && rm -rf /var/lib/apt/lists/*

RUN useradd --create-home engineer
USER engineer
COPY --chown=engineer . /home/engineer/unglare
WORKDIR /home/engineer/unglare

CMD ["scripts/test"]
