version: "2"

run:
  build-tags: [cadical, ipasir]
  timeout: 10m

linters:
  default: standard
  enable:
    - copyloopvar
    - errorlint
    - forbidigo
    - misspell
    - nolintlint
    - unconvert
    - usetesting
    - wastedassign
  settings:
    forbidigo:
      analyze-types: true
      forbid:
        - pattern: ^(print|println|fmt\.Print.*|log\..*|os\.(Exit|Stdout|Stderr)|signal\..*)$
          msg: the library never prints, exits or catches a signal
  exclusions:
    presets: [std-error-handling]
    rules:
      - linters: [forbidigo]
        path: ^cmd/|^internal/sys/limits/|_test\.go$

issues:
  max-issues-per-linter: 0
  max-same-issues: 0

formatters:
  enable: [gofmt]
