version: 2

build:
  os: ubuntu-24.04
  tools:
    python: "3.12"
  jobs:
    install:
      - python -m pip install ".[docs]"
    build:
      html:
        - python -m docs.manual "$READTHEDOCS_OUTPUT/html"
