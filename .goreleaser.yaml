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
    hooks:
      post:
        - python3 python/licences.py "{{ .Path }}" dist/licences-{{ .Os }}-{{ .Arch }}.txt
        - python3 python/build dist --binary "{{ .Path }}" --target {{ .Os }}/{{ .Arch }} --version {{ .Version }}

archives:
  - formats: [tar.gz]
    format_overrides:
      - goos: windows
        formats: [zip]
    wrap_in_directory: true
    files:
      - LICENSE
      - { src: "dist/licences-{{ .Os }}-{{ .Arch }}.txt", dst: THIRD-PARTY-LICENSES.txt }
      - README.md
      - docs
      - proof # which the manual links to
      # The tasks keep their path, so that the manual's commands work in an archive.
      - testdata/tasks
      - testdata/cases
      - testdata/slips

checksum:
  name_template: checksums.txt
  extra_files:
    - glob: dist/*.whl

changelog:
  disable: true

# The archives and wheels stay in dist/.
release:
  disable: true
