# See docs/releasing.md.
version: 2
project_name: strata

builds:
  - main: ./cmd/strata
    env: [CGO_ENABLED=0]
    goos: [linux, darwin, windows]
    goarch: [amd64, arm64]
    flags: [-trimpath]
    ldflags: ["-s -w -X main.version=v{{ .Version }}"]
    mod_timestamp: "{{ .CommitTimestamp }}"

archives:
  - formats: [tar.gz]
    format_overrides:
      - goos: windows
        formats: [zip]
    wrap_in_directory: true
    # The tasks keep their path, so that the manual's commands work in an archive.
    files: [LICENSE, README.md, docs, testdata/tasks, testdata/cases]

checksum:
  name_template: checksums.txt

changelog:
  disable: true

# The archives stay in dist/.
release:
  disable: true
