package source

import (
	"bufio"
	"bytes"
	"errors"
	"fmt"
	"io"
	"unicode/utf8"

	"golang.org/x/text/encoding"
	"golang.org/x/text/encoding/charmap"
	"golang.org/x/text/encoding/unicode"
	"golang.org/x/text/encoding/unicode/utf32"
	"golang.org/x/text/transform"
)

// decode returns r as UTF-8 with "\n" line ends. It unpacks gzip, decodes
// UTF-16 and UTF-32, and takes bytes that are not UTF-8 for Latin-1 (as Windows
// extends it). It drops byte-order marks and zero-width spaces, and turns
// no-break spaces and typographic dashes into plain ones.
func decode(r io.Reader) (io.Reader, error) {
	buffered := bufio.NewReader(r)
	start, err := peek(buffered)
	if err != nil {
		return nil, err
	}
	if bytes.HasPrefix(start, []byte("\x1f\x8b")) {
		unpacked, err := newGunzip(buffered)
		if err != nil {
			return nil, err
		}
		buffered = bufio.NewReader(unpacked)
		if start, err = peek(buffered); err != nil {
			return nil, err
		}
	}
	if format := otherArchive(start); format != "" {
		return nil, fmt.Errorf("the file is packed with %s; unpack it first", format)
	}
	r = buffered
	if wide := wideEncoding(start); wide != nil {
		r = wide.NewDecoder().Reader(r)
	}
	return transform.NewReader(r, &cleaner{}), nil
}

func peek(r *bufio.Reader) ([]byte, error) {
	start, err := r.Peek(4)
	if errors.Is(err, io.EOF) {
		err = nil
	}
	return start, err
}

func otherArchive(start []byte) string {
	switch string(start) {
	case "PK\x03\x04":
		return "zip"
	case "\xfd7zX":
		return "xz"
	case "\x28\xb5\x2f\xfd":
		return "zstd"
	case "BZh1", "BZh2", "BZh3", "BZh4", "BZh5", "BZh6", "BZh7", "BZh8", "BZh9":
		return "bzip2"
	}
	return ""
}

// wideEncoding tells UTF-16 and UTF-32 by a byte-order mark, or by the zero
// bytes of a first character that is ASCII.
func wideEncoding(start []byte) encoding.Encoding {
	switch text := string(start); {
	case text == "\xff\xfe\x00\x00", len(text) == 4 && text[0] != 0 && text[1:] == "\x00\x00\x00":
		return utf32.UTF32(utf32.LittleEndian, utf32.IgnoreBOM)
	case text == "\x00\x00\xfe\xff", len(text) == 4 && text[:3] == "\x00\x00\x00" && text[3] != 0:
		return utf32.UTF32(utf32.BigEndian, utf32.IgnoreBOM)
	case len(text) < 2:
		return nil
	case text[:2] == "\xff\xfe", text[0] != 0 && text[1] == 0:
		return unicode.UTF16(unicode.LittleEndian, unicode.IgnoreBOM)
	case text[:2] == "\xfe\xff", text[0] == 0 && text[1] != 0:
		return unicode.UTF16(unicode.BigEndian, unicode.IgnoreBOM)
	}
	return nil
}

// A cleaner makes the changes to single characters that [decode] lists.
type cleaner struct {
	legacyRun int // the characters since the last one in ASCII
}

const (
	dosEndOfFile = 0x1a
	// Western words seldom have more accents in a row. A longer run is in some
	// other code page, and becomes U+FFFD, which the readers allow only in comments.
	maxLegacyRun = 2
)

func (c *cleaner) Reset() { c.legacyRun = 0 }

func (c *cleaner) Transform(dst, src []byte, atEOF bool) (written, read int, err error) {
	if len(src) > 0 && len(src) <= len(dst) && isPlain(src) {
		c.legacyRun = 0
		return copy(dst, src), len(src), nil
	}
	for read < len(src) {
		rest := src[read:]
		if !atEOF && (!utf8.FullRune(rest) || string(rest) == "\r") {
			return written, read, transform.ErrShortSrc
		}
		if len(dst)-written < utf8.UTFMax {
			return written, read, transform.ErrShortDst
		}
		char, size := utf8.DecodeRune(rest)
		if char == utf8.RuneError && size == 1 {
			char = c.legacy(rest[0])
		} else if char < utf8.RuneSelf {
			c.legacyRun = 0
		} else { // pairs of bytes in another code page often happen to be UTF-8
			c.legacyRun++
		}
		read += size
		switch char {
		case '\ufeff', '\u200b', dosEndOfFile:
			continue
		case '\u00a0', '\u202f':
			char = ' '
		case '\u2010', '\u2011', '\u2013', '\u2014', '\u2212':
			char = '-' // or "a – t" would silently declare three untyped objects
		case '\r':
			if len(rest) > 1 && rest[1] == '\n' {
				continue
			}
			char = '\n'
		}
		written += utf8.EncodeRune(dst[written:], char)
	}
	return written, read, nil
}

func (c *cleaner) legacy(b byte) rune {
	char := charmap.Windows1252.DecodeByte(b)
	if char == '\u00a0' { // these come in rows as indentation
		c.legacyRun = 0
	} else if c.legacyRun++; c.legacyRun > maxLegacyRun {
		return utf8.RuneError
	}
	return char
}

func isPlain(text []byte) bool {
	var union byte
	for _, b := range text {
		union |= b
	}
	return union < utf8.RuneSelf && bytes.IndexByte(text, '\r') < 0 && bytes.IndexByte(text, dosEndOfFile) < 0
}
