package contract

import (
	"go/ast"
	"go/build"
	"go/doc"
	"go/importer"
	"go/parser"
	"go/token"
	"go/types"
	"io/fs"
	"path"
	"path/filepath"
	"slices"
	"strings"
	"testing"

	"github.com/strata-planner/strata/internal/testkit"
)

const module = "github.com/strata-planner/strata"

// A loader reads declarations from source, so that it sees the packages that
// need a C library even where that is not installed.
type loader struct {
	t        *testing.T
	context  build.Context
	files    *token.FileSet
	standard types.Importer
	loaded   map[string]*types.Package
}

func newLoader(t *testing.T) *loader {
	l := &loader{t, build.Default, token.NewFileSet(), importer.Default(), map[string]*types.Package{}}
	l.context.GOOS, l.context.CgoEnabled, l.context.BuildTags = "linux", true, []string{"cadical", "ipasir"}
	return l
}

// public returns the packages that another module can import.
func (l *loader) public() (packages []*build.Package) {
	root := testkit.Root(l.t)
	err := filepath.WalkDir(root, func(dir string, entry fs.DirEntry, err error) error {
		if err != nil || !entry.IsDir() {
			return err
		}
		if name := entry.Name(); dir != root && (name == "internal" || name == "testdata" || name[0] == '.') {
			return fs.SkipDir
		}
		if pkg, _ := l.context.ImportDir(dir, 0); len(pkg.GoFiles)+len(pkg.CgoFiles) > 0 && !pkg.IsCommand() {
			pkg.ImportPath = path.Join(module, filepath.ToSlash(strings.TrimPrefix(dir, root)))
			packages = append(packages, pkg)
		}
		return nil
	})
	if err != nil || len(packages) == 0 {
		l.t.Fatalf("found %d packages: %v", len(packages), err)
	}
	return packages
}

func (l *loader) parse(dir string, names ...[]string) (files []*ast.File) {
	for _, name := range slices.Concat(names...) {
		file, err := parser.ParseFile(l.files, filepath.Join(dir, name), nil, parser.ParseComments)
		if err != nil {
			l.t.Fatal(err)
		}
		files = append(files, file)
	}
	return files
}

func (l *loader) Import(importPath string) (*types.Package, error) {
	dir, ours := strings.CutPrefix(importPath, module)
	if !ours {
		return l.standard.Import(importPath)
	}
	if l.loaded[importPath] == nil {
		pkg, err := l.context.ImportDir(filepath.Join(testkit.Root(l.t), dir), 0)
		if err != nil {
			return nil, err
		}
		// C and other modules stay unresolved, which matters only if a feature mentions them.
		config := types.Config{Importer: l, IgnoreFuncBodies: true, FakeImportC: true, Error: func(error) {}}
		l.loaded[importPath], _ = config.Check(importPath, l.files, l.parse(pkg.Dir, pkg.GoFiles, pkg.CgoFiles), nil)
	}
	return l.loaded[importPath], nil
}

func TestContractOfTheLibrary(t *testing.T) {
	l := newLoader(t)
	var offered []string
	for _, public := range l.public() {
		pkg, err := l.Import(public.ImportPath)
		if err != nil {
			t.Fatal(err)
		}
		offered = append(offered, features(pkg)...)
	}
	for _, line := range offered {
		if strings.Contains(line, "invalid type") {
			t.Fatalf("this exposes a type of C or of another module: %s", line)
		}
		if strings.Contains(line, "internal/") {
			t.Fatalf("this exposes an internal type, whose fields and methods no record holds: %s", line)
		}
	}
	Check(t, "library.txt", offered)
}

func TestPublicPackagesHaveADocCommentAndAnExample(t *testing.T) {
	l := newLoader(t)
	for _, pkg := range l.public() {
		if !strings.HasPrefix(pkg.Doc, "Package "+pkg.Name+" ") {
			t.Errorf("%s has no doc comment", pkg.ImportPath)
		}
		if len(doc.Examples(l.parse(pkg.Dir, pkg.TestGoFiles, pkg.XTestGoFiles)...)) == 0 {
			t.Errorf("%s has no example", pkg.ImportPath)
		}
	}
}
