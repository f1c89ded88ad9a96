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
      # The licences of Go and of the linked modules ask to go with the binary.
      post: >-
        sh -ec '
        modules=$(go version -m "$1" | grep "^.dep" | cut -f 3);
        { echo "==> Go <=="; cat "$(go env GOROOT)/LICENSE";
        for module in $modules; do
        (cd "$(go list -m -f "{{ "{{.Dir}}" }}" "$module")";
        for file in $(find . -type f | grep -Ei "/(licen[cs]e|notice)" | grep -v "[.]go$" | sort); do
        echo; echo "==> $module${file#.} <=="; cat "$file"; done);
        done; } >"$2"'
        sh "{{ .Path }}" dist/licences-{{ .Os }}-{{ .Arch }}.txt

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
      # The tasks keep their path, so that the manual's commands work in an archive.
      - testdata/tasks
      - testdata/cases

checksum:
  name_template: checksums.txt

changelog:
  disable: true

# The archives stay in dist/.
release:
  disable: true
