package contract

// This file describes a package as lines, such that a change which could stop a
// user's program from compiling makes a line disappear.

import (
	"fmt"
	"go/ast"
	"go/parser"
	"go/token"
	"go/types"
	"slices"
	"strings"
	"testing"
)

type description struct {
	pkg   *types.Package
	lines []string
}

func features(pkg *types.Package) []string {
	d := description{pkg: pkg}
	for _, name := range pkg.Scope().Names() {
		if !token.IsExported(name) {
			continue
		}
		switch object := pkg.Scope().Lookup(name).(type) {
		case *types.Const:
			d.addf("const %s %s = %s", name, d.spell(object.Type()), object.Val().ExactString())
		case *types.Var:
			d.addf("var %s %s", name, d.spell(object.Type()))
		case *types.Func:
			d.addf("func %s%s", name, d.signature(object.Signature()))
		case *types.TypeName:
			d.addType(object)
		}
	}
	return d.lines
}

func (d *description) addf(format string, args ...any) {
	d.lines = append(d.lines, shortPath(d.pkg)+": "+fmt.Sprintf(format, args...))
}

func shortPath(pkg *types.Package) string {
	if pkg.Path() == module {
		return pkg.Name()
	}
	return strings.TrimPrefix(pkg.Path(), module+"/")
}

func (d *description) addType(object *types.TypeName) {
	name, t := object.Name(), object.Type()
	declared := name
	if named, ok := t.(*types.Named); ok {
		declared += d.typeParameters(named.TypeParams())
	}
	switch underlying := t.Underlying().(type) {
	case *types.Interface: // on one line, since a new method breaks users' implementations
		var methods []string
		for method := range underlying.Methods() {
			methods = append(methods, method.Name()+d.signature(method.Signature()))
		}
		d.addf("type %s interface { %s }", declared, strings.Join(methods, "; "))
		return
	case *types.Struct:
		d.addf("type %s struct", declared)
		fields := slices.DeleteFunc(slices.Collect(underlying.Fields()), func(f *types.Var) bool { return !f.Exported() })
		for _, field := range fields {
			d.addf("type %s, field %s %s", name, field.Name(), d.spell(field.Type()))
		}
		if len(fields) > 0 && types.Comparable(t) {
			d.addf("type %s, comparable", name)
		}
	default:
		d.addf("type %s %s", declared, d.spell(underlying))
	}
	onValue := types.NewMethodSet(t)
	for selection := range types.NewMethodSet(types.NewPointer(t)).Methods() {
		method, kind := selection.Obj().(*types.Func), "pointer method"
		if onValue.Lookup(method.Pkg(), method.Name()) != nil {
			kind = "method"
		}
		if method.Exported() {
			d.addf("type %s, %s %s%s", name, kind, method.Name(), d.signature(method.Signature()))
		}
	}
}

// spell leaves out the names of parameters, which callers cannot depend on.
func (d *description) spell(t types.Type) string {
	if function, ok := t.(*types.Signature); ok {
		return "func" + d.signature(function)
	}
	return types.TypeString(t, func(pkg *types.Package) string {
		if pkg == d.pkg {
			return ""
		}
		return shortPath(pkg)
	})
}

func (d *description) signature(function *types.Signature) string {
	spellAll := func(tuple *types.Tuple) (words []string) {
		for variable := range tuple.Variables() {
			words = append(words, d.spell(variable.Type()))
		}
		return words
	}
	parameters, results := spellAll(function.Params()), spellAll(function.Results())
	if last := len(parameters) - 1; function.Variadic() {
		parameters[last] = "..." + strings.TrimPrefix(parameters[last], "[]")
	}
	text := d.typeParameters(function.TypeParams()) + "(" + strings.Join(parameters, ", ") + ")"
	if len(results) > 1 {
		return text + " (" + strings.Join(results, ", ") + ")"
	}
	return strings.Join(append([]string{text}, results...), " ")
}

func (d *description) typeParameters(list *types.TypeParamList) string {
	var words []string
	for parameter := range list.TypeParams() {
		words = append(words, parameter.String()+" "+d.spell(parameter.Constraint()))
	}
	if words == nil {
		return ""
	}
	return "[" + strings.Join(words, ", ") + "]"
}

func TestOnlyABreakLosesAFeature(t *testing.T) {
	describe := func(source string) []string {
		files := token.NewFileSet()
		file, err := parser.ParseFile(files, "p.go", "package p;"+source, 0)
		if err != nil {
			t.Fatal(err)
		}
		pkg, err := new(types.Config).Check("p", files, []*ast.File{file}, nil)
		if err != nil {
			t.Fatal(err)
		}
		return features(pkg)
	}
	for _, test := range []struct {
		before, after string
		breaks        bool
	}{
		{"func F(a int) {}", "func F(b int) {}; func G() {}", false},
		{"func F(int) {}", "func F(int64) {}", true},
		{"func F(...int) {}", "func F([]int) {}", true},
		{"func F[T any](T) {}", "func F[T comparable](T) {}", true},
		{"func f() {}", "", false},
		{"var V int", "var V uint", true},
		{"const (A = iota; B)", "const (A = iota; C; B)", true},
		{"type T int", "type T string", true},
		{"type T struct{ A, b int }", "type T struct{ A, C int }", false},
		{"type T struct{ A, B int }", "type T struct{ A int }", true},
		{"type T struct{ A int }", "type T struct{ A int; b []int }", true},
		{"type T interface{ M() }", "type T interface{ M(); N() }", true},
		{"type T int; func (T) M() {}", "type T int; func (*T) M() {}", true},
		{"type T struct{ e }; type e int; func (e) M() {}", "type T struct{}", true},
	} {
		if lost := without(describe(test.before), describe(test.after)); len(lost) > 0 != test.breaks {
			t.Errorf("from %q to %q loses %q", test.before, test.after, lost)
		}
	}
}
