package atomicfile

import (
	"context"
	"errors"
	"io"
	"os"
	"path/filepath"
	"strconv"
	"syscall"
	"testing"
)

func TestWriteToAPipe(t *testing.T) {
	path := filepath.Join(t.TempDir(), "pipe")
	must(t, syscall.Mkfifo(path, 0o600))
	ended, cancel := context.WithCancel(t.Context())
	cancel()
	if err, ok := errors.AsType[*Error](WriteBytes(ended, path, []byte("lost"))); !ok {
		t.Errorf("a pipe without a reader gives %v", err)
	}

	delivered := make(chan error)
	go func() { delivered <- WriteBytes(t.Context(), path, []byte("awaited")) }()
	got, err := os.ReadFile(path)
	if must(t, errors.Join(err, <-delivered)); string(got) != "awaited" {
		t.Errorf("a late reader gets %q", got)
	}

	reader, err := os.OpenFile(path, os.O_RDONLY|syscall.O_NONBLOCK, 0)
	must(t, err)
	defer reader.Close()
	must(t, WriteBytes(ended, path, []byte("late")))
	if got, err := io.ReadAll(reader); string(got) != "late" {
		t.Errorf("after the context's end a reader gets %q, %v", got, err)
	}
}

func TestRemoveInCrash(t *testing.T) {
	parent := t.TempDir()
	t.Setenv("TMPDIR", parent)
	folder, err := NewScratch("scratch-")
	must(t, err)
	defer Discard(folder)
	for i := range 300 { // more than one read of the folder returns
		must(t, os.WriteFile(filepath.Join(folder, strconv.Itoa(i)), nil, 0o600))
	}
	path := filepath.Join(parent, "plan")
	must(t, WriteBytes(t.Context(), path, []byte("old")))
	unfinished, err := newDraft(path, nil)
	must(t, err)
	defer Discard(unfinished.name)
	must(t, errors.Join(unfinished.link(), unfinished.file.Close()))
	RemoveInCrash()
	wantOnly(t, path, "old")
}
