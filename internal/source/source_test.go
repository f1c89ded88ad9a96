package source

import (
	"bytes"
	"compress/gzip"
	"context"
	"errors"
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
		"gzip of UTF-16":  packed(t, encoded(unicode.UTF16(unicode.BigEndian, unicode.UseBOM))),
		"gzip in parts":   packed(t, want[:100]) + packed(t, want[100:]),
	} {
		for _, r := range []io.Reader{strings.NewReader(raw), iotest.OneByteReader(strings.NewReader(raw))} {
			file, err := NewFile(t.Context(), name, r)
			if err != nil {
				t.Fatal(err)
			}
			if got, err := file.ReadAll(); string(got) != want || err != nil {
				t.Errorf("%s reads as %.40q, %v", name, got, err)
			}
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
