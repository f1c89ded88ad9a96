package sattest

import (
	"os/exec"
	"path/filepath"
	"strings"
	"testing"
)

// IpasirLibrary links the system's libcadical.a into a shared library and
// returns its path. It skips the test where that archive or g++ is missing.
func IpasirLibrary(t testing.TB) string {
	t.Helper()
	found, err := exec.CommandContext(t.Context(), "g++", "-print-file-name=libcadical.a").Output()
	archive := strings.TrimSpace(string(found))
	if err != nil || !filepath.IsAbs(archive) {
		t.Skip("needs g++ and libcadical.a")
	}
	library := filepath.Join(t.TempDir(), "libsolver.so")
	// Symbolic binding lets code that was compiled for a program go in a library.
	link := exec.CommandContext(t.Context(), "g++", "-shared", "-o", library, "-Wl,-Bsymbolic,-u,ipasir_init", archive)
	if output, err := link.CombinedOutput(); err != nil {
		t.Fatalf("%v: %v\n%s", link, err, output)
	}
	return library
}
