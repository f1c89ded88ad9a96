package atomicfile

import (
	"errors"
	"io"
	"io/fs"
	"os"
	"path/filepath"
	"testing"
)

func must(t *testing.T, err error) {
	t.Helper()
	if err != nil {
		t.Fatal(err)
	}
}

func wantOnly(t *testing.T, path, content string) {
	t.Helper()
	entries, _ := os.ReadDir(filepath.Dir(path))
	if got, _ := os.ReadFile(path); string(got) != content || len(entries) != 1 {
		t.Errorf("the file holds %q among %v, want %q alone", got, entries, content)
	}
}

func TestFailureKeepsTheOldFile(t *testing.T) {
	path := filepath.Join(t.TempDir(), "plan")
	must(t, WriteBytes(t.Context(), path, []byte("old")))
	failure := errors.New("failure")
	err := Write(t.Context(), path, func(w io.Writer) error {
		_, err := io.WriteString(w, "half")
		return errors.Join(err, failure)
	})
	if !errors.Is(err, failure) {
		t.Errorf("got %v", err)
	}
	must(t, Check(path))
	wantOnly(t, path, "old")
}

func TestAbandon(t *testing.T) {
	defer func() { temporary.abandoned = false }()
	path := filepath.Join(t.TempDir(), "plan")
	must(t, WriteBytes(t.Context(), path, []byte("old")))
	err := Write(t.Context(), path, func(io.Writer) error {
		Abandon()
		wantOnly(t, path, "old")
		return nil
	})
	if err == nil || WriteBytes(t.Context(), path, nil) == nil {
		t.Error("a write succeeded after Abandon")
	}
}

func TestLinksAndPermissionsSurvive(t *testing.T) {
	path, link := filepath.Join(t.TempDir(), "plan"), filepath.Join(t.TempDir(), "link")
	must(t, os.WriteFile(path, nil, 0o600))
	must(t, os.Symlink(path, link))
	must(t, WriteBytes(t.Context(), link, []byte("new")))
	wantOnly(t, path, "new")
	if info, err := os.Stat(path); err != nil || info.Mode().Perm() != 0o600 {
		t.Errorf("got %v, %v", info, err)
	}
}

func TestUnwritablePaths(t *testing.T) {
	dir := t.TempDir()
	missing := filepath.Join(dir, "missing", "plan")
	if err, ok := errors.AsType[*Error](Check(missing)); !ok || err.Path != missing || !errors.Is(err, fs.ErrNotExist) {
		t.Errorf("a missing folder gives %v", err)
	}
	if Check(dir) == nil {
		t.Error("a folder passes for a file")
	}
}

func TestLinksToANewFileSurvive(t *testing.T) {
	path, links := filepath.Join(t.TempDir(), "plan"), t.TempDir()
	must(t, os.Symlink(path, filepath.Join(links, "second")))
	must(t, os.Symlink("second", filepath.Join(links, "first")))
	must(t, WriteBytes(t.Context(), filepath.Join(links, "first"), []byte("new")))
	wantOnly(t, path, "new")
}

func TestAbandonRemovesScratchFolders(t *testing.T) {
	defer func() { temporary.abandoned = false }()
	folder, err := NewScratch("strata-test-")
	must(t, err)
	must(t, os.WriteFile(filepath.Join(folder, "formula"), nil, 0o600))
	Abandon()
	if _, err := os.Stat(folder); !errors.Is(err, fs.ErrNotExist) {
		t.Errorf("looking for the folder gives %v", err)
	}
}
