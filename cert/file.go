package cert

// This file opens a certificate: a gzip stream of a version line, a line of
// JSON, and a body that depends on the claim.

import (
	"bufio"
	"bytes"
	"compress/gzip"
	"encoding/json"
	"errors"
	"fmt"
	"io"
	"strconv"
	"strings"
)

const (
	// magic starts a certificate's first line, and the version completes it.
	magic         = "strata-certificate "
	latestVersion = 2
	// These keep a small file from inflating without end. A large task may have more items.
	maxHeaderBytes, spareHeaderItems = 64 << 20, 1 << 23
)

// A Header is a certificate's second line, as encoding/json writes it.
type Header struct {
	// Task is the [Digest] of the task.
	Task  string `json:"task"`
	Claim Claim  `json:"claim"`
	// Layers is the number of steps in the formula, at least the horizon.
	Layers int   `json:"layers"`
	Facts  Facts `json:"facts"`
	// Plan lists an [Optimal] plan's operators by index, step by step.
	Plan [][]int `json:"plan,omitempty"`
	// Weights, by atom, are those of a [GoalUnreachable] claim that rests on counting.
	Weights []uint32 `json:"weights,omitempty"`
}

var errNotCertificate = errors.New("the file is not a certificate")

// A body is what follows the header.
type body struct {
	*bufio.Reader
	file    *bufio.Reader // which Reader inflates
	version int
	err     error // the first in reading a number
}

func (t *task) open(certificate io.Reader) (Header, *body, error) {
	file := bufio.NewReader(certificate)
	if start, err := file.Peek(len(magic)); string(start) == magic {
		return Header{}, nil, errors.New("the certificate has been unpacked; compress it again with gzip")
	} else if err != nil && !errors.Is(err, io.EOF) {
		return Header{}, nil, damaged(err)
	}
	inflated, err := gzip.NewReader(file)
	if errors.Is(err, gzip.ErrHeader) {
		return Header{}, nil, errNotCertificate
	} else if err != nil {
		return Header{}, nil, damaged(err)
	}
	inflated.Multistream(false)
	r := bufio.NewReaderSize(inflated, 64<<10)
	version, err := readVersion(r)
	if err != nil {
		return Header{}, nil, err
	}
	line, err := readLine(r)
	if err != nil {
		return Header{}, nil, err
	}
	header, err := parseHeader(line, spareHeaderItems+4*len(t.variable)+len(t.operators))
	if err != nil {
		return Header{}, nil, fmt.Errorf("malformed header: %.200s", err.Error())
	}
	return header, &body{Reader: r, file: file, version: version}, nil
}

func readVersion(r *bufio.Reader) (version int, err error) {
	if start, err := r.Peek(len(magic)); err != nil && !errors.Is(err, io.EOF) {
		return 0, damaged(err)
	} else if string(start) != magic {
		return 0, errNotCertificate
	}
	line, err := readLine(r)
	if err != nil {
		return 0, err
	}
	digits := string(line[len(magic):])
	switch version, _ = strconv.Atoi(digits); {
	case version < 1 || digits != strconv.Itoa(version):
		return 0, fmt.Errorf("malformed version %.20q", digits)
	case version > latestVersion:
		return 0, fmt.Errorf("%w: the certificate has format version %d, and this release reads up to %d", errors.ErrUnsupported, version, latestVersion)
	}
	return version, nil
}

// parseHeader is stricter than encoding/json, which takes a key twice or in any
// case. A header could then show a reader one claim and prove another.
func parseHeader(line []byte, maxItems int) (header Header, err error) {
	if bytes.Count(line, []byte(","))+bytes.Count(line, []byte("[")) > maxItems {
		return header, fmt.Errorf("it holds more than %d numbers and lists", maxItems)
	}
	decoder := json.NewDecoder(bytes.NewReader(line))
	decoder.DisallowUnknownFields()
	if err := decoder.Decode(&header); err != nil {
		return header, err
	} else if decoder.InputOffset() != int64(len(line)) {
		return header, errors.New("text follows the JSON object")
	}
	// No two objects have a key in common, and no valid value is also a key.
	seen, quoted := map[string]bool{}, true
	for text := range strings.SplitSeq(string(line), `"`) {
		if quoted = !quoted; !quoted || text == "" {
			continue
		}
		if strings.Trim(text, "abcdefghijklmnopqrstuvwxyz0123456789-") != "" {
			return header, fmt.Errorf("%q is not in plain lower case", text)
		} else if seen[text] {
			return header, fmt.Errorf("%q occurs twice", text)
		}
		seen[text] = true
	}
	return header, nil
}

func readLine(r *bufio.Reader) (line []byte, err error) {
	for len(line) < maxHeaderBytes {
		part, err := r.ReadSlice('\n')
		line = append(line, part...)
		if err == nil {
			return line[:len(line)-1], nil
		} else if !errors.Is(err, bufio.ErrBufferFull) {
			return nil, damaged(err)
		}
	}
	return nil, fmt.Errorf("the header is longer than %d bytes", maxHeaderBytes)
}

func damaged(err error) error {
	if errors.Is(err, io.EOF) || errors.Is(err, io.ErrUnexpectedEOF) {
		return errors.New("the certificate is cut off")
	}
	return fmt.Errorf("the certificate cannot be read: %w", err)
}

// end checks that nothing follows, and thereby the gzip checksum.
func (b *body) end() error {
	for _, rest := range []*bufio.Reader{b.Reader, b.file} {
		if _, err := rest.ReadByte(); err == nil {
			return errors.New("the certificate goes on after its end")
		} else if !errors.Is(err, io.EOF) {
			return damaged(err)
		}
	}
	return nil
}
