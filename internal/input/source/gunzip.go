package source

import (
	"errors"
	"fmt"
	"io"

	"github.com/klauspost/compress/gzip"
)

// A gzip file may expand to freeExpansion bytes, plus maxExpansion times its
// own size. Planning tasks compress far less than that.
const (
	freeExpansion = 32 << 20
	maxExpansion  = 250
)

// A gunzip unpacks a stream, and refuses one that expands without measure.
type gunzip struct {
	packed   countingReader
	reader   *gzip.Reader
	unpacked int64
}

func newGunzip(r io.Reader) (*gunzip, error) {
	g := &gunzip{packed: countingReader{r: r}}
	var err error
	if g.reader, err = gzip.NewReader(&g.packed); err != nil {
		return nil, fmt.Errorf("damaged gzip data: %w", err)
	}
	return g, nil
}

func (g *gunzip) Read(p []byte) (int, error) {
	n, err := g.reader.Read(p)
	if g.unpacked += int64(n); g.unpacked > freeExpansion+maxExpansion*g.packed.count {
		return 0, fmt.Errorf("the gzip data expands to more than the limit of %d times its size", maxExpansion)
	}
	if err != nil && !errors.Is(err, io.EOF) {
		err = fmt.Errorf("damaged gzip data: %w", err)
	}
	return n, err
}

type countingReader struct {
	r     io.Reader
	count int64
}

func (c *countingReader) Read(p []byte) (int, error) {
	n, err := c.r.Read(p)
	c.count += int64(n)
	return n, err
}
