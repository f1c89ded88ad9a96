package source

import (
	"errors"
	"fmt"
	"io"

	"github.com/klauspost/compress/gzip"
)

// A gzip file may expand to freeExpansion bytes, plus maxExpansion times its
// own size. Each word may cost a hundred bytes in a task, so those have limits too.
// Planning tasks come to about a seventh of the first and a quarter of the second.
const (
	freeExpansion = 32 << 20
	maxExpansion  = 250
	freeWords     = 1 << 20
	maxWords      = 32
)

// A gunzip unpacks a stream, and refuses one that expands without measure.
type gunzip struct {
	packed          countingReader
	reader          *gzip.Reader
	unpacked, words int64
	inWord          bool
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
	for _, b := range p[:n] {
		if b > ' ' && !g.inWord {
			g.words++
		}
		// In UTF-16 and UTF-32, bytes of zero stand within words.
		g.inWord = b > ' ' || b == 0 && g.inWord
	}
	if g.words > freeWords+maxWords*g.packed.count {
		return 0, fmt.Errorf("the gzip data expands to more than the limit of %d words for each of its bytes; unpack it first", maxWords)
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
