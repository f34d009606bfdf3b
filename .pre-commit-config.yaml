# The lint of .ci/lint, before each commit. See docs/contributing.md.
# The hooks use the tools in .venv, so they need no network and agree with CI.
repos:
  - repo: local
    hooks:
      - id: ruff-check
        name: ruff check
        entry: .venv/bin/ruff check --fix --force-exclude
        language: system
        types: [python]
      - id: ruff-format
        name: ruff format
        entry: .venv/bin/ruff format --force-exclude
        language: system
        types: [python]
      - id: lint
        name: mypy and the rules of import
        entry: .ci/lint
        language: script
        files: (\.py|pyproject\.toml)$
        pass_filenames: false
