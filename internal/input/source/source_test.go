package source

import (
	"bytes"
	"compress/gzip"
	"context"
	"errors"
	"fmt"
	"io"
	"slices"
	"strings"
	"testing"
	"testing/iotest"

	"golang.org/x/text/encoding"
	"golang.org/x/text/encoding/charmap"
	"golang.org/x/text/encoding/unicode"
	"golang.org/x/text/encoding/unicode/utf32"
)

func packed(t *testing.T, text string) string {
	t.Helper()
	var out strings.Builder
	w := gzip.NewWriter(&out)
	if _, err := io.WriteString(w, text); err != nil || w.Close() != nil {
		t.Fatal(err)
	}
	return out.String()
}

func TestSavedFormsReadAlike(t *testing.T) {
	want := strings.Repeat("(a - b) ; café €\n\n", 1000)
	windows := strings.ReplaceAll(want, "\n", "\r\n")
	encoded := func(e encoding.Encoding) string {
		text, err := e.NewEncoder().String(windows)
		if err != nil {
			t.Fatal(err)
		}
		return text
	}
	for name, raw := range map[string]string{
		"plain":           want,
		"byte-order mark": "\ufeff" + windows + "\x1a",
		"old Mac":         strings.ReplaceAll(want, "\n", "\r"),
		"web page":        strings.ReplaceAll(want, " ", "\u00a0\u200b"),
		"word processor":  strings.ReplaceAll(want, "-", "\u2013"),
		"Latin-1":         encoded(charmap.Windows1252),
		"UTF-16LE":        encoded(unicode.UTF16(unicode.LittleEndian, unicode.UseBOM)),
		"UTF-16BE, bare":  encoded(unicode.UTF16(unicode.BigEndian, unicode.IgnoreBOM)),
		"UTF-32":          encoded(utf32.UTF32(utf32.LittleEndian, utf32.UseBOM)),
		"UTF-32BE, bare":  encoded(utf32.UTF32(utf32.BigEndian, utf32.IgnoreBOM)),
		"UTF-32LE, bare":  encoded(utf32.UTF32(utf32.LittleEndian, utf32.IgnoreBOM)),
		"gzip of UTF-16":  packed(t, encoded(unicode.UTF16(unicode.BigEndian, unicode.UseBOM))),
		"gzip in parts":   packed(t, want[:100]) + packed(t, want[100:]),
	} {
		for _, r := range []io.Reader{strings.NewReader(raw), iotest.OneByteReader(strings.NewReader(raw))} {
			file, err := newFile(t.Context(), name, r)
			if err != nil {
				t.Fatal(err)
			}
			if got, err := file.ReadAll(); string(got) != want || err != nil {
				t.Errorf("%s reads as %.40q, %v", name, got, err)
			}
		}
	}
}

func TestOtherCodePagesDoNotPassForLatin(t *testing.T) {
	for raw, want := range map[string]string{
		"a\xe7\xe3o \xe0 \xa0\xa0\xa0\xe9": "ação à    é",
		"\xe4\xee\xec \xe9":                "äî\ufffd é",          // a word in Windows-1251
		"\xbc\xcf\xb8\xd8\xb3\xcf":         "¼\u03f8\u0633\ufffd", // GBK, whose middle passes for UTF-8
	} {
		if got, err := Decode("f", []byte(raw)); string(got) != want || err != nil {
			t.Errorf("%q reads as %q, %v", raw, got, err)
		}
	}
}

func TestLimitOfSize(t *testing.T) {
	const limit = 1 << 20
	for size, want := range map[int]string{limit: "<nil>", limit + 1: "f: the text is larger than the limit of 1 MiB"} {
		file, err := newFile(t.Context(), "f", strings.NewReader(strings.Repeat("a", size)))
		if err != nil {
			t.Fatal(err)
		}
		if text, err := file.readUpTo(limit); fmt.Sprint(err) != want || err == nil && len(text) != size {
			t.Errorf("%d bytes read as %d, %v", size, len(text), err)
		}
	}
}

// endless repeats its text for ever.
type endless struct {
	text string
	read int
}

func (e *endless) Read(p []byte) (int, error) {
	n := copy(p, e.text[e.read%len(e.text):])
	e.read += n
	return n, nil
}

func TestEndlessGzipIsCutOffEarly(t *testing.T) {
	for line, want := range map[string]struct {
		cause string
		size  int64
	}{"a": {"limit of 250 times", freeExpansion}, "(a)\n": {"limit of 32 words", 4 * freeWords}} {
		file, err := newFile(t.Context(), "f", &endless{text: packed(t, strings.Repeat(line, 1<<20/len(line)))})
		if err != nil {
			t.Fatal(err)
		}
		if size, err := io.Copy(io.Discard, file); err == nil || !strings.Contains(err.Error(), want.cause) || size < want.size || size > 2*want.size {
			t.Errorf("%q: got %d bytes and the error %v", line, size, err)
		}
	}
}

func TestUnreadableFiles(t *testing.T) {
	whole := packed(t, "some text")
	for raw, want := range map[string]string{
		whole[:5]:                      "f: damaged gzip data",
		whole[:len(whole)-3]:           "f: damaged gzip data",
		whole[:len(whole)-5] + "wrong": "f: damaged gzip data",
		"PK\x03\x04":                   "f: the file is packed with zip",
		strings.Repeat(packed(t, strings.Repeat(" ", 1<<20)), 100): "f: the gzip data expands to more than the limit",
	} {
		_, err := Decode("f", []byte(raw))
		if fault, ok := errors.AsType[*Error](err); !ok || !strings.HasPrefix(fault.Error(), want) {
			t.Errorf("got %v, want %s", err, want)
		}
	}
	ctx, cancel := context.WithCancel(t.Context())
	cancel()
	if _, err := ReadFile(ctx, "source.go"); !errors.Is(err, context.Canceled) {
		t.Errorf("an ended context gives %v", err)
	}
}

func TestDiagnostic(t *testing.T) {
	text := []byte("(:init\n\té (stokced\x1b a)\n)")
	start := bytes.Index(text, []byte("stokced"))
	fault := At("p.pddl", text, start, start+7, `unknown predicate "stokced"`)
	fault.Hint = DidYouMean("stokced", slices.Values([]string{"stacked", "stocked", "at"}))
	want := `p.pddl:2:5: unknown predicate "stokced"
    2 |  é (stokced` + "\ufffd" + ` a)
      |     ^^^^^^^ did you mean "stocked"?`
	if fault.Error() != want {
		t.Errorf("got\n%v\nwant\n%s", fault, want)
	}
	if hint := DidYouMean("on", slices.Values([]string{"at", "on"})); hint != "" {
		t.Errorf("a far word gives %s", hint)
	}

	long := []byte(strings.Repeat("a ", 500) + "X" + strings.Repeat(" b", 500))
	lines := strings.Split(At("f", long, 1000, 1001, "here").Error(), "\n")
	if len(lines[1]) > 160 || strings.Index(lines[1], "X") != strings.Index(lines[2], "^") {
		t.Errorf("a long line prints as %q", lines)
	}
}

func TestDiagnosticOfAHugeLineStaysSmall(t *testing.T) {
	side := strings.Repeat("€", 1<<20)
	fault := At("f", []byte("\n"+side+"X"+side), 1+len(side), 2+len(side), "starts "+side+" ends")
	whole := &Diagnostic{File: "f", Line: 2, Column: 1<<20 + 1, Width: 1, Text: side + "X" + side, Message: fault.Message}
	if got := fault.Error(); got != whole.Error() || len(got) > 2*maxMessage || len(fault.Text) > 1000 || !strings.Contains(got, "€ ends\n") {
		t.Errorf("it keeps %d bytes, and prints as %.5000s", len(fault.Text), got)
	}
}
