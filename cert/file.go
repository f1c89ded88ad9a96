package cert

// This file reads a certificate: a gzip stream of a version line, a line of
// JSON, and a proof in binary LRAT.

import (
	"bufio"
	"bytes"
	"compress/gzip"
	"encoding/binary"
	"encoding/json"
	"errors"
	"fmt"
	"io"
	"strconv"
	"strings"
)

// Version is the latest version of the format. Every earlier one stays readable.
const Version = 1

// Magic starts a certificate's first line, and the version completes it.
const Magic = "strata-certificate "

// Nothing is allocated on the word of a count, and these limits keep a small
// file from inflating into a large allocation.
const (
	maxHeaderBytes = 64 << 20
	maxListLength  = 1 << 24
)

// A Header is a certificate's second line.
type Header struct {
	// Task is the [Digest] of the task.
	Task  string `json:"task"`
	Claim Claim  `json:"claim"`
	// Layers is the number of steps in the formula, at least the horizon.
	Layers int   `json:"layers"`
	Facts  Facts `json:"facts"`
	// Plan lists an [Optimal] plan's operators by index, step by step.
	Plan [][]int `json:"plan,omitempty"`
	// Weights, by atom, may take the place of a [GoalUnreachable] claim's states.
	Weights []uint32 `json:"weights,omitempty"`
}

var errNotCertificate = errors.New("the file is not a certificate")

func open(certificate io.Reader) (header Header, proof *proofReader, err error) {
	inflated, err := gzip.NewReader(certificate)
	if errors.Is(err, gzip.ErrHeader) {
		return header, nil, errNotCertificate
	} else if err != nil {
		return header, nil, damaged(err)
	}
	r := bufio.NewReaderSize(inflated, 64<<10)
	if start, err := r.Peek(len(Magic)); err != nil && err != io.EOF {
		return header, nil, damaged(err)
	} else if string(start) != Magic {
		return header, nil, errNotCertificate
	}
	line, err := readLine(r)
	if err != nil {
		return header, nil, err
	}
	version, err := strconv.Atoi(strings.TrimPrefix(string(line), Magic))
	if err != nil || version < 1 {
		return header, nil, errNotCertificate
	}
	if version > Version {
		return header, nil, fmt.Errorf("%w: the certificate has format version %d, and this release reads up to %d", errors.ErrUnsupported, version, Version)
	}
	if line, err = readLine(r); err != nil {
		return header, nil, err
	}
	decoder := json.NewDecoder(bytes.NewReader(line))
	decoder.DisallowUnknownFields()
	if err := decoder.Decode(&header); err != nil {
		return header, nil, fmt.Errorf("malformed header: %.200s", err.Error())
	}
	if decoder.InputOffset() != int64(len(line)) {
		return header, nil, errors.New("malformed header: text follows the JSON object")
	}
	return header, &proofReader{r}, nil
}

func readLine(r *bufio.Reader) (line []byte, err error) {
	for len(line) < maxHeaderBytes {
		part, err := r.ReadSlice('\n')
		line = append(line, part...)
		if err == nil {
			return line[:len(line)-1], nil
		}
		if !errors.Is(err, bufio.ErrBufferFull) {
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

// A proofStep adds the lemma with an id, or else deletes clauses.
type proofStep struct {
	id    int64 // 0 for a deletion
	lemma []Lit
	// ids holds a lemma's hints, or the clauses to delete.
	ids []int64
}

type proofReader struct{ *bufio.Reader }

// next reads a step, and reuses the memory of the one before.
func (r *proofReader) next(step *proofStep) error {
	*step = proofStep{lemma: step.lemma[:0], ids: step.ids[:0]}
	tag, err := r.ReadByte()
	switch {
	case errors.Is(err, io.EOF):
		return errors.New("the proof ends before the empty clause")
	case err != nil:
		return damaged(err)
	case tag == 'a':
		// The id and the literals read as one list, since no id is 0.
		if step.ids, err = r.list(step.ids); err != nil {
			return err
		}
		if len(step.ids) == 0 {
			return errors.New("malformed proof: a lemma has no id")
		}
		step.id = step.ids[0]
		for _, number := range step.ids[1:] {
			if number < -maxVariables || number > maxVariables {
				return fmt.Errorf("lemma %d: literal %d is out of range", step.id, number)
			}
			step.lemma = append(step.lemma, Lit(max(2*number, 1-2*number)))
		}
	case tag != 'd':
		return fmt.Errorf("malformed proof: a step starts with byte %#02x", tag)
	}
	step.ids, err = r.list(step.ids[:0])
	return err
}

// list appends signed numbers, none of them 0, up to a terminating 0.
func (r *proofReader) list(numbers []int64) ([]int64, error) {
	for len(numbers) < maxListLength {
		code, err := binary.ReadUvarint(r.Reader)
		switch {
		case err != nil:
			return nil, damaged(err)
		case code == 0:
			return numbers, nil
		case code == 1:
			return nil, errors.New("malformed proof: a number is minus zero")
		case code&1 == 0:
			numbers = append(numbers, int64(code>>1))
		default:
			numbers = append(numbers, -int64(code>>1))
		}
	}
	return nil, fmt.Errorf("malformed proof: a list has %d numbers or more", maxListLength)
}

// end checks that nothing follows, and thereby the gzip checksum.
func (r *proofReader) end() error {
	if _, err := r.ReadByte(); err == nil {
		return errors.New("malformed proof: it goes on after its end")
	} else if !errors.Is(err, io.EOF) {
		return damaged(err)
	}
	return nil
}
